#pragma once

#include "sda/base/numbers.h"

namespace sdastrip {

// One of several nearly equal parts of a list, which follow each other in order.
struct Shard {
  Index part = 1;
  Index parts = 1;

  Index First(Index count) const { return Boundary(part - 1, count); }
  Index Size(Index count) const { return Boundary(part, count) - First(count); }

 private:
  // Rounded up, so that the first part is never empty.
  Index Boundary(Index before, Index count) const { return (before * count + parts - 1) / parts; }
};

}  // namespace sdastrip
