#include "sda/line_solver.h"

#include <algorithm>
#include <cmath>

#include "sda/error.h"
#include "sda/thick/thick_metal.h"
#include "sda/thin_solver.h"

namespace sdastrip {
namespace {

double Onset(double without, double with, const std::function<bool(double)>& holds) {
  while (with - without > 2e-3 * with) {
    const double middle = (without + with) / 2.0;
    (holds(middle) ? with : without) = middle;
  }
  return (without + with) / 2.0;
}

}  // namespace

LineSolver::LineSolver(const CrossSection& section, double top_frequency)
    : thin_(std::make_unique<const ThinSolver>(Flattened(section), top_frequency, 1e-6)),
      thick_(section.metal.thickness > 0.0 ? std::make_unique<const ThickMetal>(section)
                                           : nullptr) {}

LineSolver::~LineSolver() = default;

LinePoint LineSolver::Solve(double frequency) const {
  LinePoint point = thin_->Solve(frequency);
  if (thick_) thick_->Correct(frequency, point.constants);
  return point;
}

std::optional<double> LineSolver::HigherModeOnset(double frequency) const {
  const auto has_higher_mode = [this](double trial) { return thin_->HasHigherMode(trial); };
  // A higher mode may merge with a surface wave again, so the top of the band does not tell.
  double below = 0.0;
  for (int step = 12; step >= 0; --step) {
    const double trial = frequency * std::pow(1.2, -step);
    if (has_higher_mode(trial)) return Onset(below, trial, has_higher_mode);
    below = trial;
  }
  return std::nullopt;
}

double LineSolver::LeakOnset(double bound_frequency, double leaky_frequency) const {
  return Onset(bound_frequency, leaky_frequency, [&](double trial) {
    try {
      return UnboundCount(thin_->Solve(trial)) > 0;
    } catch (const ComputationError&) {
      return true;  // Searches fail only right beside the threshold.
    }
  });
}

std::optional<double> LineSolver::PlateWaveOnset() const { return thin_->PlateWaveOnset(); }

bool LineSolver::BasisIsTruncated() const { return thin_->BasisIsTruncated(); }

Index UnboundCount(const LinePoint& point) {
  return std::count_if(point.modes.begin(), point.modes.end(), [](const FieldMode& mode) {
    return mode.confinement != Confinement::kBound;
  });
}

double FrequencyOfWidth(const CrossSection& section, double radians) {
  double widest = 0.0;
  for (const Interval& aperture : Apertures(section))
    widest = std::max(widest, 2.0 * aperture.half_width);
  const double index = std::sqrt(LargestIndexSquared(MakeStack(Flattened(section), 0.0, 0.0)));
  return radians / (FreeSpaceWavenumber(1.0) * index * widest);
}

double HighestFrequency(const CrossSection& section) {
  constexpr double kHighest = 1e13;
  return section.dispersive ? std::min(kHighest, FrequencyOfWidth(section, 200.0)) : kHighest;
}

}  // namespace sdastrip
