// Roots of the reduced Galerkin matrix S(e) of one symmetry class at one frequency. Both searches
// are Newton's method on the matrix pencil, so equal and nearly equal roots need no special care.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sda/spectral/galerkin.h"

namespace sdastrip {

struct Root {
  Complex permittivity;
  ComplexVector amplitudes;  // Of the class's functions that carry signals.
  ComplexMatrix stiffness;   // -dS/de at the root.
};

using RealPencil = std::function<ReducedMatrix<double>(double)>;
using ComplexPencil = std::function<ReducedMatrix<Complex>(Complex)>;

// The number of modes of a lossless line whose permittivity exceeds that of `reduced`.
Index ModesAbove(const ReducedMatrix<double>& reduced);

struct Bracket {
  double threshold = 0.0;  // The slowest wave of the bare stack, at which S is singular.
  double ceiling = 0.0;

  // Roots nearer than this to the threshold are the bare stack's own wave.
  double Resolution() const { return 1e-10 * (1.0 + std::abs(threshold)); }
};

// The root with exactly `rank` roots above it, or nothing if it is not above the threshold. Each
// trial counts the roots above it, so the search cannot settle on another mode. `tolerance` is
// relative to the distance from the threshold.
std::optional<Root> FindBoundRoot(const RealPencil& pencil, const Bracket& bracket, Index rank,
                                  double guess, double tolerance);

struct Neighbourhood {
  Complex threshold;
  std::function<bool(Complex)> contains;  // Where the pencil's contour is valid.
};

// One Newton step from `trial` to the nearest root that is not among `known`.
Root StepToRoot(const ReducedMatrix<Complex>& reduced, Complex trial,
                const std::vector<Root>& known);

// Repeats StepToRoot inside the neighbourhood; nothing if that does not converge.
std::optional<Root> FindComplexRoot(const ComplexPencil& pencil, const Neighbourhood& neighbourhood,
                                    Complex guess, const std::vector<Root>& known);

// x^T matrix y, without conjugation.
Complex BilinearForm(const ComplexVector& x, const ComplexMatrix& matrix, const ComplexVector& y);

// The relative Newton step at which a root counts as found. Its error is the square of this, and
// the error of the impedance is of this order.
inline constexpr double kRootTolerance = 3e-7;

}  // namespace sdastrip
