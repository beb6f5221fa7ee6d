// What all exported netlists share.
#pragma once

#include <string>

#include "models/line.h"

namespace sdastrip {

// Comment lines that say what the file is and give the card that made it. `mark` starts each.
std::string Heading(std::string_view mark, std::string_view what, const Line& line);

// "near1 .. nearN near_ref far1 .. farN far_ref", the element's pins in order.
std::string PinList(Index strips);

}  // namespace sdastrip
