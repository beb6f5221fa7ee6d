#include "sda/spectral/near_rule.h"

#include <algorithm>
#include <cmath>
#include <mutex>

namespace sdastrip {
namespace {

// They reach down to 1e-15 of a panel.
constexpr double kMostLeakyLevels = 75.0;

template <class Scalar>
void AddSegment(Scalar from, Scalar to, std::vector<PathPoint<Scalar>>& path) {
  const double panel = std::floor(std::real(from + to) / 2.0);
  for (Index node = 0; node < kShortPanelNodes; ++node) {
    PathPoint<Scalar> point;
    point.wavenumber = from + (to - from) * ShortPanelRule().nodes[node];
    point.panel = static_cast<Index>(panel);
    point.weights = PanelInterpolation<Scalar>(point.wavenumber - panel);
    for (Scalar& weight : point.weights) weight *= (to - from) * ShortPanelRule().weights[node];
    path.push_back(point);
  }
}

template <class Scalar>
void AddGradedRay(Scalar end, double ratio, int levels, std::vector<PathPoint<Scalar>>& path) {
  Scalar from = 0.0;
  for (int level = levels; level >= 0; --level) {
    const Scalar to = end * std::pow(ratio, -level);
    AddSegment(from, to, path);
    from = to;
  }
}

int Levels(double smallest_scale, double ratio, double most) {
  return static_cast<int>(
      std::clamp(std::ceil(-std::log(smallest_scale) / std::log(ratio)), 1.0, most));
}

}  // namespace

const std::vector<PathPoint<double>>& GradedPath(double smallest_scale) {
  constexpr double kRatio = 3.0;
  constexpr int kMostLevels = 32;
  static std::array<std::vector<PathPoint<double>>, kMostLevels + 1> paths;
  static std::array<std::once_flag, kMostLevels + 1> made;
  const int levels = Levels(smallest_scale, kRatio, kMostLevels);
  std::call_once(made[levels], [&] { AddGradedRay(1.0, kRatio, levels, paths[levels]); });
  return paths[levels];
}

std::vector<PathPoint<Complex>> LeakyPath(double smallest_scale, Index panels, double angle) {
  constexpr double kRatio = 1.6;
  std::vector<PathPoint<Complex>> path;
  const auto above = [&](double place) {
    return Complex(place, std::min(place * std::tan(angle), kLeakyPathHeight));
  };
  Complex corner = above(0.25);
  AddGradedRay(corner, kRatio, Levels(smallest_scale, kRatio, kMostLeakyLevels), path);
  for (Index quarter = 2; quarter <= 4 * panels; ++quarter) {
    const double place = static_cast<double>(quarter) / 4.0;
    const Complex next = quarter < 4 * panels ? above(place) : place;
    AddSegment(corner, next, path);
    corner = next;
  }
  return path;
}

}  // namespace sdastrip
