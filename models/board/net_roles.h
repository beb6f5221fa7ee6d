// Which nets carry signals, which are their return, and which belong together as pairs.
#pragma once

#include "models/formats/board_layout.h"

namespace sdastrip {

// With * and ? as wildcards. Case does not count, nor does the sheet's path before the name.
bool MatchesNet(std::string_view pattern, std::string_view name);
bool MatchesAny(const std::vector<std::string>& patterns, std::string_view name);

// Patterns that overrule the guess.
struct RoleChoice {
  std::vector<std::string> grounds;
  std::vector<std::string> signals;
};

// By net: why it is taken as ground for fast edges, or nothing for a signal.
std::vector<std::string> GroundReasons(const BoardLayout& board, const RoleChoice& choice);

// The places in `names` of each pair's positive and negative net.
std::vector<std::pair<int, int>> DifferentialPairs(const std::vector<std::string>& names);

}  // namespace sdastrip
