// Finds boxes by their place, in Boost.Geometry's R-tree.
#pragma once

#include <memory>

#include "models/board/centre_line.h"

namespace sdastrip {

class BoxIndex {
 public:
  // Each box has the number of its owner, which may have several.
  explicit BoxIndex(const std::vector<std::pair<Box, int>>& boxes = {});

  // These give each owner once, in ascending order.
  std::vector<int> Touching(const Box& box) const;
  std::vector<int> Between(Spot from, Spot to) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

// Boxes that hold a track without much to spare, even if it is long and slanted.
void AddBoxes(const CentreLine& line, double margin, int owner,
              std::vector<std::pair<Box, int>>& boxes);

}  // namespace sdastrip
