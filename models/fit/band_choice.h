// The band of a transient fit.
#pragma once

#include <optional>

#include "models/fit/channels.h"
#include "models/fit/fit_target.h"
#include "models/fit/passive_fit.h"

namespace sdastrip {

// The most pole pairs that a channel's first fit may need.
inline constexpr Index kMostPairs = 300;

// The given band, or one chosen for the line. Throws InputError if the given one is too costly.
double ChooseBand(const LineTable& table, double length, const FitOptions& options);

// The targets that may take sines to a given fmax, and then those that go less far. An impedance
// that drifts is what limits them, and it is fitted far more quickly than H. So it weeds them out.
class SineTargets {
 public:
  // The channels must outlive it.
  SineTargets(const std::vector<Channel>& channels, double length, const FitOptions& options);

  std::optional<FitTarget> Next();

 private:
  const std::vector<Channel>& channels_;
  double length_;
  FitTarget for_pulses_;
  std::optional<double> pulse_error_;  // Of that target.
  std::size_t tried_ = 0;
};

// A band of pulses that holds the line's first resonances, if that is well above the given fmax.
// Any fit has poles up to there. Between ends of low impedance the line rings there, however slow
// the source.
std::optional<double> ResonanceBand(const LineTable& table, double length,
                                    const FitOptions& options);

// The next band to try if a chosen one misses the tolerance, as far as edges on a board allow.
std::optional<double> NarrowerBand(double band);

// A band beyond the one chosen that is worth a try, if the drift of the impedance has cut that
// short of what edges on a board need. Not if it would newly pass the onset of a higher mode.
std::optional<double> WiderBand(const LineTable& table, double length, double band,
                                double tolerance);

}  // namespace sdastrip
