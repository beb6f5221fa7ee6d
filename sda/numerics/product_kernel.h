// The inner loops of a dense matrix product. Eigen's own are fixed to one instruction set when they
// are compiled, and the baseline is several times slower than what most processors have.
#pragma once

#include "sda/numerics/lanes.h"

namespace sdastrip {

// Entry (i, j) is data[i * row_stride + j * column_stride].
struct StridedMatrix {
  const double* data = nullptr;
  Index rows = 0;
  Index columns = 0;
  Index row_stride = 0;
  Index column_stride = 0;
};

// target += scale * left * right. The target's columns lie `stride` apart.
template <InstructionSet kSet>
void AccumulateProduct(double scale, StridedMatrix left, StridedMatrix right, double* target,
                       Index stride);

}  // namespace sdastrip
