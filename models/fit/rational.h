// Rational matrices with given poles, and least-squares fits of their residues.
#pragma once

#include <vector>

#include "sda/numerics/matrix.h"

namespace sdastrip {

// F(s) = at_dc + sum of (r s / (s - p) + conj(r) s / (s - conj(p))) / 2.
// Every term vanishes at DC, so a filter's states are zero at an operating point.
struct RationalMatrix {
  Matrix at_dc;
  std::vector<Complex> poles;  // One of each conjugate pair; real poles have real residues.
  std::vector<ComplexMatrix> residues;

  ComplexMatrix At(double frequency) const;

  // A conjugate pair counts as two.
  Index Order() const;
};

// The functions that multiply a rational matrix's real coefficients: one for each real pole, two
// for each pair.
ComplexVector BasisFunctions(const std::vector<Complex>& poles, double frequency);

// `coefficients` has a row for each basis function and a column for each matrix entry.
RationalMatrix MakeRational(const Matrix& at_dc, const std::vector<Complex>& poles,
                            const Matrix& coefficients);

// Minimises |weights (functions x - targets)|, all columns at once. The solution is
// x = inverse_factor * whitened; moving `whitened` by d adds |d|^2 to the squared residual.
struct LeastSquares {
  Matrix inverse_factor;
  Matrix whitened;
};

// Rows are frequencies. Errors of the imaginary part count `imaginary_weight` times.
LeastSquares FitCoefficients(const ComplexMatrix& functions, const ComplexMatrix& targets,
                             const Vector& weights, double imaginary_weight);

// What an error of a matrix may do to a sine on one strip, which is spread over the modes.
inline double LargestColumn(const ComplexMatrix& matrix) {
  return matrix.colwise().norm().maxCoeff();
}

// Real poles from `lowest` to `highest` hertz, spaced by about `ratio`.
std::vector<Complex> RealPoles(double lowest, double highest, double ratio);

// From `lowest` to `highest`, each step at most `ratio` times or `step` more than the last.
void AppendFrequencies(double lowest, double highest, double ratio, double step,
                       std::vector<double>& frequencies);

}  // namespace sdastrip
