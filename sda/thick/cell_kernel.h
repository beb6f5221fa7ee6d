// One cell's share of an operator's image, for all fields at once.
#pragma once

#include "sda/numerics/lanes.h"

namespace sdastrip {

// Fields and images have a row of `width` values for each unknown.
struct FieldRows {
  const double* fields = nullptr;
  double* images = nullptr;
  Index width = 0;
};

// Adds a symmetric matrix times the fields at `places` to the images there. With `against`, it acts
// on the fields less those at these places, where the image is then taken away.
template <InstructionSet kSet, Index kSize>
void AddCellImages(const double* matrix, const Index* places, const Index* against, FieldRows rows);

}  // namespace sdastrip
