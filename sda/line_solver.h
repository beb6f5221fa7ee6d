// The field solution of any valid cross-section.
#pragma once

#include <memory>
#include <optional>

#include "sda/cross_section.h"
#include "sda/line_constants.h"

namespace sdastrip {

class ThickMetal;
class ThinSolver;

// Construction does all that does not depend on frequency. The methods may then be called from
// several threads at once, and throw ComputationError if they find no answer.
class LineSolver {
 public:
  // Results are converged up to `top_frequency`, which must not exceed HighestFrequency(section).
  LineSolver(const CrossSection& section, double top_frequency);
  ~LineSolver();
  LineSolver(const LineSolver&) = delete;
  LineSolver& operator=(const LineSolver&) = delete;

  LinePoint Solve(double frequency) const;

  // Where the first higher mode starts, to 0.1 %, if that is below `frequency`.
  std::optional<double> HigherModeOnset(double frequency) const;

  // Where, between a frequency at which all modes are bound and one at which not, leaking starts.
  double LeakOnset(double bound_frequency, double leaky_frequency) const;

  // For stripline in nearly one medium, which is solved quasi-statically: the frequency from which
  // the parallel-plate wave that this leaves out would change eps_eff by 0.3 %.
  std::optional<double> PlateWaveOnset() const;

  // True if the proportions are too extreme for the basis to reach its usual accuracy.
  bool BasisIsTruncated() const;

 private:
  std::unique_ptr<const ThinSolver> thin_;
  std::unique_ptr<const ThickMetal> thick_;  // Null for thin metal.
};

Index UnboundCount(const LinePoint& point);

// The frequency at which the widest strip or slot is `radians` across, in the densest material.
double FrequencyOfWidth(const CrossSection& section, double radians);

double HighestFrequency(const CrossSection& section);

}  // namespace sdastrip
