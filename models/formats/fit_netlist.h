#pragma once

#include <string>

#include "models/fit/passive_fit.h"

namespace sdastrip {

// The fitted line as a subcircuit of R, C, G and T elements, with the element's pins.
std::string WriteFitNetlist(std::string_view name, const PassiveFit& fit);

}  // namespace sdastrip
