#include "sda/numerics/band_kernel.h"

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {

using lanes::kLaneCount;
using lanes::Lanes;
using lanes::Load;
using lanes::Store;

// Left-looking, so that a stretch of the column stays in registers while earlier columns pass by.
template <InstructionSet kSet>
[[gnu::flatten]] void FactorBand(BandShape shape, double* entries) {
  for (Index column = 0; column < shape.size; ++column) {
    double* const own = entries + column * shape.stride;
    for (Index offset = 0; offset <= shape.bandwidth; offset += kBandAccumulators * kLaneCount) {
      std::array<Lanes, kBandAccumulators> sums{};
      const Index first = std::max<Index>(0, column + offset - shape.bandwidth);
      const double* earlier = entries + first * (shape.stride - 1) + column;
      for (Index other = first; other < column; ++other, earlier += shape.stride - 1) {
        if (*earlier == 0.0) continue;
#pragma GCC unroll 4
        for (Index part = 0; part < kBandAccumulators; ++part)
          sums[part] += *earlier * Load(earlier + offset + part * kLaneCount);
      }
#pragma GCC unroll 4
      for (Index part = 0; part < kBandAccumulators; ++part) {
        double* const stretch = own + offset + part * kLaneCount;
        Store(Load(stretch) - sums[part], stretch);
      }
    }
    const double scale = 1.0 / std::sqrt(own[0]);
    for (Index offset = 0; offset <= shape.bandwidth; offset += kLaneCount)
      Store(Load(own + offset) * scale, own + offset);
    own[0] = scale;
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteForward(BandShape shape, const double* entries, double* columns,
                                        Index count) {
  for (Index row = 0; row < shape.size; ++row) {
    const double* const factor = entries + row * shape.stride;
    for (Index column = 0; column < count; ++column) {
      double* const values = columns + column * (shape.size + shape.stride) + row;
      const double solved = values[0] *= factor[0];
      for (Index offset = 1; solved != 0.0 && offset <= shape.bandwidth; offset += kLaneCount)
        Store(Load(values + offset) - solved * Load(factor + offset), values + offset);
    }
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteBack(BandShape shape, const double* entries, double* columns,
                                     Index count) {
  for (Index row = shape.size - 1; row >= 0; --row) {
    const double* const factor = entries + row * shape.stride;
    for (Index column = 0; column < count; ++column) {
      double* const values = columns + column * (shape.size + shape.stride) + row;
      Lanes sum{};
      for (Index offset = 1; offset <= shape.bandwidth; offset += kLaneCount)
        sum += Load(values + offset) * Load(factor + offset);
      values[0] = (values[0] - lanes::Sum(sum)) * factor[0];
    }
  }
}

template void FactorBand<lanes::kCompiledSet>(BandShape, double*);
template void SubstituteForward<lanes::kCompiledSet>(BandShape, const double*, double*, Index);
template void SubstituteBack<lanes::kCompiledSet>(BandShape, const double*, double*, Index);

}  // namespace sdastrip
