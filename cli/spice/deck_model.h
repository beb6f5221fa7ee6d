// The sdastrip cards of a deck.
#pragma once

#include "cli/spice/deck.h"
#include "models/line.h"

namespace sdastrip::cli {

// An empty name means the only one. Expressions are worked out by ngspice, from the deck's
// top-level parameters. Throws InputError.
Card ReadDeckModel(const Deck& deck, std::string_view name, Warnings& warnings);

// `name` is a parameter such as "s" or "h2", with "model." in front if the deck has several.
void SetModelParameter(std::string_view name, double value, Deck& deck);

// Of "mil" in a .param or in braces, where ngspice takes it for millimetres.
Warnings MilWarnings(const Deck& deck);

}  // namespace sdastrip::cli
