// The band of a transient fit.
#pragma once

#include <optional>

#include "models/fit/passive_fit.h"

namespace sdastrip {

// The most pole pairs that a channel's first fit may need.
inline constexpr Index kMostPairs = 300;

// The given band, or one chosen for the line. Throws InputError if the given one is too costly.
double ChooseBand(const LineTable& table, double length, const FitOptions& options);

// The next band to try if a chosen one misses the tolerance, as far as edges on a board allow.
std::optional<double> NarrowerBand(double band);

}  // namespace sdastrip
