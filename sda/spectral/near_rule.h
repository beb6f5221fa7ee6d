// Quadrature over the first near panels, where the Green's function has its poles and branch
// points. It turns samples along a path into weights for the panels' fixed nodes.
#pragma once

#include <array>
#include <vector>

#include "sda/numerics/gauss.h"

namespace sdastrip {

// Wavenumbers and weights are in units of the panel width.
template <class Scalar>
struct PathPoint {
  Scalar wavenumber{};
  Index panel = 0;
  std::array<Scalar, kPanelNodes> weights{};
};

// The real axis over the first panel, graded towards the origin down to `smallest_scale`. It serves
// bound modes, whose singularities lie near the imaginary axis.
const std::vector<PathPoint<double>>& GradedPath(double smallest_scale);

// A path over `panels` panels that passes above the poles and branch points of the waves into which
// a mode leaks. It leaves the origin at `angle` and levels off at kLeakyPathHeight.
std::vector<PathPoint<Complex>> LeakyPath(double smallest_scale, Index panels, double angle);

inline constexpr double kLeakyPathAngle = 58.0 * kPi / 180.0;
inline constexpr double kLeakyPathHeight = 0.4;

// With a conducting layer, the poles that the path must stay below come down to 45 degrees.
inline constexpr double kConductingPathAngle = 20.0 * kPi / 180.0;

}  // namespace sdastrip
