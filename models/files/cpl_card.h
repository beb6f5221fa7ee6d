// ngspice's own coupled line of constant parameters, the P element.
#pragma once

#include <string>

#include "sda/line_constants.h"

namespace sdastrip {

inline constexpr Index kMostCplConductors = 8;

// The .model card, with the constants as they are at `frequency`.
std::string WriteCplCard(std::string_view name, const LinePoint& point, double length);

}  // namespace sdastrip
