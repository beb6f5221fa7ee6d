// ngspice's ASCII raw format.
#pragma once

#include "cli/spice/results.h"

namespace sdastrip::cli {

std::string AsRawFile(std::string_view title, const std::vector<Analysis>& analyses);

}  // namespace sdastrip::cli
