#include "sda/spectral/conducting_modes.h"

#include <algorithm>
#include <cmath>

#include "sda/spectral/near_rule.h"

namespace sdastrip {
namespace {

// Over a stride of this many radians of the section's size, S stays nearly linear.
constexpr double kRadiansPerStride = 0.4;
constexpr double kMostStrides = 12.0;
constexpr int kRetryFactor = 5;

// In free-space wavenumbers. A pole is nearer to bx = 0 only if a mode is within 1e-4 of a wave of
// the bare stack.
constexpr double kNearestPole = 0.01;

std::optional<std::vector<Root>> Follow(const ModeProblem& problem, Complex threshold,
                                        int strides) {
  const GalerkinSystem& system =
      problem.section.box_width > 0.0 ? problem.bound_system : problem.leaky_system();
  std::vector<Complex> guesses;
  for (const ClassMode& mode : FindStaticModes(problem)) guesses.push_back(mode.root.permittivity);
  std::vector<Complex> last = guesses;
  std::vector<Root> roots;
  for (int stride = 1; stride <= strides; ++stride) {
    const Stack stack =
        MakeStack(problem.section, problem.losses, problem.wavenumber * stride / strides);
    const ComplexPencil pencil = [&](Complex trial) {
      return system.Reduce(problem.class_index, stack, trial,
                           {kNearestPole * stack.wavenumber, kConductingPathAngle, threshold,
                            &problem.static_stiffness});
    };
    roots.clear();
    for (std::size_t mode = 0; mode < guesses.size(); ++mode) {
      const std::optional<Root> root = FindComplexRoot(
          pencil, {0.0, [](Complex trial) { return std::isfinite(std::norm(trial)); }},
          guesses[mode], roots);
      if (!root) return std::nullopt;
      roots.push_back(*root);
      guesses[mode] = 2.0 * root->permittivity - last[mode];
      last[mode] = root->permittivity;
    }
  }
  return roots;
}

}  // namespace

std::vector<Root> FollowFromStatic(const ModeProblem& problem, Complex threshold) {
  const SectionValues& section = problem.section;
  const double radians = problem.wavenumber * std::sqrt(DensestMaterial(section)) *
                         (Height(section.below) + Height(section.above) + WidestSignal(section));
  const int strides =
      static_cast<int>(std::clamp(std::ceil(radians / kRadiansPerStride), 1.0, kMostStrides));
  for (const int factor : {1, kRetryFactor}) {
    if (std::optional<std::vector<Root>> roots = Follow(problem, threshold, factor * strides))
      return *std::move(roots);
  }
  return {};
}

}  // namespace sdastrip
