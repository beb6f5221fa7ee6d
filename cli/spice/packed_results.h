// Analyses as bytes, for the way from a child process to its parent.
#pragma once

#include "cli/spice/results.h"

namespace sdastrip::cli {

std::string Pack(const Analysis& analysis);
std::vector<Analysis> Unpack(std::string_view bytes);

}  // namespace sdastrip::cli
