// Picks, for each stretch, a real cross-section that can stand for all its pieces. It uses few
// different ones, since each costs a field solution.
#pragma once

#include "models/board/stretches.h"

namespace sdastrip {

struct Likeness {
  Profile profile;           // With only the stretch's own signals.
  std::vector<int> strands;  // For each of those.
  LineValues values;         // By strand.
};

class Palette {
 public:
  // The stack must outlive it.
  Palette(const BoardStack& stack, double rise) : stack_(stack), rise_(rise) {}

  // Appends the stretches, split where no one cross-section will do, and the likeness of each.
  void Paint(std::vector<Stretch> stretches, std::vector<Stretch>& painted,
             std::vector<Likeness>& likenesses);

 private:
  std::optional<Likeness> LikenessOf(const Stretch& stretch);

  const BoardStack& stack_;
  double rise_;
  std::vector<Likeness> used_;
};

}  // namespace sdastrip
