#include "sda/numerics/elimination_kernel.h"

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {

template <InstructionSet kSet, class Scalar>
[[gnu::flatten]] Index Eliminate(Scalar* matrix, Index size, Index eliminated) {
  Index negative_pivots = 0;
  for (Index pivot = 0; pivot < eliminated; ++pivot) {
    Scalar* const own = matrix + pivot * size;
    if (std::real(own[pivot]) < 0.0) ++negative_pivots;
    const Scalar reciprocal = 1.0 / own[pivot];
    for (Index column = pivot + 1; column < size; ++column) {
      const Scalar multiplier = own[column] * reciprocal;
      SubtractMultiple(matrix + column * (size + 1), own + column, multiplier, size - column);
      own[column] = multiplier;
    }
  }
  return negative_pivots;
}

template Index Eliminate<lanes::kCompiledSet>(double*, Index, Index);
template Index Eliminate<lanes::kCompiledSet>(Complex*, Index, Index);

}  // namespace sdastrip
