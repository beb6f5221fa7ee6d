// A line table as versioned JSON. Every later release must read every earlier version.
#pragma once

#include <string>
#include <string_view>

#include "models/line_table.h"

namespace sdastrip {

std::string WriteTable(const LineTable& table);

// Throws InputError for a damaged file, a newer version or data that is not passive.
LineTable ParseTable(std::string_view text);

}  // namespace sdastrip
