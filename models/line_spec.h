// All that is known of a line before it is solved, as typed values.
#pragma once

#include <memory>

#include "models/fit/passive_fit.h"
#include "sda/base/units.h"

namespace sdastrip {

inline constexpr Range kLineLengths{Quantity::kLength, 1e-9, 1e3};

struct LineSpec {
  CrossSection section;
  double length = 0.0;  // Zero if not given.
  FitOptions fit;
  // If it is set, it stands in for the solver, and `section` is the one that it records.
  std::shared_ptr<const LineTable> stored_table;
};

// Throws InputError unless the line has a length.
void RequireLength(const LineSpec& line);

}  // namespace sdastrip
