#pragma once

#include "models/line_table.h"

namespace sdastrip {

// Throws InputError, with the frequency and the cause, for data that no line could have.
void RequirePhysical(const LineTable& table);

}  // namespace sdastrip
