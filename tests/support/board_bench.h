// Boards through the command and ngspice.
#pragma once

#include "tests/support/circuits.h"
#include "tests/support/drawn_board.h"

namespace sdastrip::test {

// `board` is the text of its file.
Json ScanOf(const std::string& board, const std::string& options, int status = 0);

// The entry of a scan's list whose first value is this name. Throws if there is none.
const Json& EntryOf(const Json& list, const std::string& name);

// With the messages of the warnings that have this code.
std::vector<std::string> WarningsOf(const Json& answer, const std::string& code);

// A ramp from 0 to 2 V on the node "source", so 1 V on a matched line, and its analysis.
std::string RampAndAnalysis(double rise, double stop);

// The subcircuit that `board extract` writes, with all its pins on nodes of their own names.
std::string ExtractedCards(const std::string& board, const std::string& options);

}  // namespace sdastrip::test
