// The text of a .model card, read as ngspice reads it.
#pragma once

#include <string_view>

#include "models/card/card.h"

namespace sdastrip {

// `text` is one whole card from ".model" on, with its expressions replaced by numbers. Throws
// InputError for an unknown name or unit; warns of a unit that ngspice takes for something else.
Card ReadCardText(std::string_view text, Diagnostics& diagnostics);

// The card on lines of moderate width, ending in a newline. Reading it gives the same card.
std::string WriteCardText(std::string_view name, const Card& card);

// Comment lines that say what the file is and give the card that made it. `mark` starts each.
std::string Heading(std::string_view mark, std::string_view what, const LineSpec& line);

}  // namespace sdastrip
