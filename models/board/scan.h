// The impedance, delay and crosstalk of a board's nets.
#pragma once

#include "models/board/pair_crosstalk.h"
#include "models/board/return_path.h"

namespace sdastrip {

struct BoardScan {
  std::vector<NetFigures> nets;    // By name.
  std::vector<CoupledPair> pairs;  // The worst first.
  std::vector<DifferentialPair> differential_pairs;
  std::vector<PlaneGap> gaps;
  std::vector<SkippedNet> skipped;
  Index sections = 0;  // How many different ones were solved.
};

// Of these routes, and of their crosstalk with any other.
BoardScan ScanBoard(const Board& board, const std::vector<int>& routes, double rise,
                    const ForEach& for_each, Diagnostics& diagnostics);

}  // namespace sdastrip
