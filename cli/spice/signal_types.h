// What ngspice's vectors measure.
#pragma once

#include "cli/spice/results.h"

namespace sdastrip::cli {

// A signal without its values. `type` is ngspice's number for it. ngspice calls all that it cannot
// tell by name a voltage, so the title of the analysis decides for S-parameters and the like.
Signal DescribeVector(const std::string& name, int type, std::string_view title);

// The variable of a sweep.
bool IsScale(std::string_view name);

}  // namespace sdastrip::cli
