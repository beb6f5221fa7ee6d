#pragma once

#include "models/card/card_reader.h"

namespace sdastrip {

// Spells out repeated values and fills in the defaults. Throws InputError if the lists do not fit
// together; the rules of the geometry are left to CrossSection.
SectionValues ReadSection(CardReader& card);

}  // namespace sdastrip
