#pragma once

#include "models/card_reader.h"

namespace sdastrip {

// Builds the cross-section, and throws InputError if its parameters do not fit together.
CrossSection ReadSection(CardReader& card);

}  // namespace sdastrip
