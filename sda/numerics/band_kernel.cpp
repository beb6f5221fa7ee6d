#include "sda/numerics/band_kernel.h"

#include <algorithm>

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {

using lanes::kLaneCount;
using lanes::Lanes;
using lanes::Load;
using lanes::Store;

namespace {

// Takes from two neighbouring columns what the columns before both add to them. A stretch of each
// stays in registers while the earlier columns pass by.
void UpdateColumnPair(const BandShape& shape, double* entries, Index column) {
  double* const own = entries + column * shape.stride;
  const bool has_second = column + 1 < shape.size;
  for (Index offset = 0; offset <= shape.bandwidth; offset += kBandAccumulators * kLaneCount) {
    std::array<Lanes, kBandAccumulators> sums{};
    std::array<Lanes, kBandAccumulators> next_sums{};
    const Index first = std::max<Index>(0, column + offset - shape.bandwidth);
    const double* earlier = entries + first * (shape.stride - 1) + column;
    for (Index other = first; other < column; ++other, earlier += shape.stride - 1) {
      if (earlier[0] == 0.0 && earlier[1] == 0.0) continue;
      const double sign = std::copysign(1.0, entries[other * shape.stride]);
#pragma GCC unroll 4
      for (Index part = 0; part < kBandAccumulators; ++part) {
        const Lanes stretch = Load(earlier + offset + part * kLaneCount);
        sums[part] += sign * earlier[0] * stretch;
        next_sums[part] += sign * earlier[1] * stretch;
      }
    }
#pragma GCC unroll 4
    for (Index part = 0; part < kBandAccumulators; ++part) {
      double* const stretch = own + offset + part * kLaneCount;
      Store(Load(stretch) - sums[part], stretch);
      if (has_second)
        Store(Load(stretch + shape.stride - 1) - next_sums[part], stretch + shape.stride - 1);
    }
  }
  // The second column starts a row lower, so its first sum landed among the zeros before it.
  own[shape.stride - 1] = 0.0;
}

void ScaleColumn(const BandShape& shape, double* own) {
  const double scale = std::copysign(1.0 / std::sqrt(std::abs(own[0])), own[0]);
  for (Index offset = 0; offset <= shape.bandwidth; offset += kLaneCount)
    Store(Load(own + offset) * scale, own + offset);
  own[0] = scale;
}

// Rows that are solved together, so that each known row is loaded once for all of them.
constexpr Index kRowsAtOnce = 8;
using RowSums = std::array<Lanes, kRowsAtOnce>;

// sums[i] = sum over j of weights[i * across + j * along] * known[j * width].
RowSums SumKnownRows(const double* weights, Index across, Index along, const double* known,
                     Index width, Index count) {
  RowSums sums{};
  for (Index step = 0; step < count; ++step, weights += along, known += width) {
    const Lanes values = Load(known);
#pragma GCC unroll 8
    for (Index part = 0; part < kRowsAtOnce; ++part) sums[part] += values * weights[part * across];
  }
  return sums;
}

}  // namespace

template <InstructionSet kSet>
[[gnu::flatten]] void FactorBand(BandShape shape, double* entries) {
  for (Index column = 0; column < shape.size; column += 2) {
    double* const own = entries + column * shape.stride;
    UpdateColumnPair(shape, entries, column);
    ScaleColumn(shape, own);
    if (column + 1 == shape.size) break;
    double* const next = own + shape.stride;
    const double factor = std::copysign(1.0, own[0]) * own[1];
    for (Index offset = 0; offset < shape.bandwidth; offset += kLaneCount)
      Store(Load(next + offset) - factor * Load(own + 1 + offset), next + offset);
    ScaleColumn(shape, next);
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteForward(BandShape shape, const double* entries, double* columns,
                                        Index count) {
  for (Index row = 0; row < shape.size; ++row) {
    const double* const factor = entries + row * shape.stride;
    for (Index column = 0; column < count; ++column) {
      double* const values = columns + column * (shape.size + shape.stride) + row;
      const double solved = values[0] * std::abs(factor[0]);
      values[0] *= factor[0];
      for (Index offset = 1; solved != 0.0 && offset <= shape.bandwidth; offset += kLaneCount)
        Store(Load(values + offset) - solved * Load(factor + offset), values + offset);
    }
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteBack(BandShape shape, const double* entries, double* columns,
                                     Index count) {
  const Index last = 1 + (std::max<Index>(shape.bandwidth, 1) - 1) / kLaneCount * kLaneCount;
  for (Index row = shape.size - 1; row >= 0; --row) {
    const double* const factor = entries + row * shape.stride;
    for (Index column = 0; column < count; ++column) {
      double* const values = columns + column * (shape.size + shape.stride) + row;
      Lanes sum{};
      // The far end first: it need not wait for the row before.
      for (Index offset = last; offset > 0; offset -= kLaneCount)
        sum += Load(values + offset) * Load(factor + offset);
      values[0] = (values[0] - lanes::Sum(sum)) * std::abs(factor[0]);
    }
  }
}

// The pivots' signs are left to the way back.
template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteRowsForward(BandShape shape, const double* entries, double* rows,
                                            Index width) {
  const Index along = shape.stride - 1;
  for (Index row = 0; row < shape.size; row += kRowsAtOnce) {
    const Index first = std::max<Index>(0, row - shape.bandwidth);
    const Index count = std::min(kRowsAtOnce, shape.size - row);
    for (double* lane = rows; lane < rows + width; lane += kLaneCount) {
      RowSums sums = SumKnownRows(entries + first * along + row, 1, along, lane + first * width,
                                  width, row - first);
      for (Index part = 0; part < count; ++part) {
        const double* const factor = entries + (row + part) * shape.stride;
        double* const own = lane + (row + part) * width;
        const Lanes solved = (Load(own) - sums[part]) * std::abs(factor[0]);
        Store(solved, own);
        for (Index later = part + 1; later < count; ++later)
          sums[later] += solved * factor[later - part];
      }
    }
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteRowsBack(BandShape shape, const double* entries, double* rows,
                                         Index width) {
  const Index across = shape.stride - 1;
  for (Index row = (shape.size - 1) / kRowsAtOnce * kRowsAtOnce; row >= 0; row -= kRowsAtOnce) {
    const Index after = std::min(row + kRowsAtOnce, shape.size);
    for (double* lane = rows; lane < rows + width; lane += kLaneCount) {
      RowSums sums = SumKnownRows(entries + row * across + after, across, 1, lane + after * width,
                                  width, std::min(shape.bandwidth, shape.size - after));
      for (Index own = after - 1; own >= row; --own) {
        const double pivot = entries[own * shape.stride];
        const Lanes solved = Load(lane + own * width) * pivot - sums[own - row] * std::abs(pivot);
        Store(solved, lane + own * width);
        for (Index earlier = row; earlier < own; ++earlier)
          sums[earlier - row] += solved * entries[earlier * across + own];
      }
    }
  }
}

template void SubstituteRowsForward<lanes::kCompiledSet>(BandShape, const double*, double*, Index);
template void SubstituteRowsBack<lanes::kCompiledSet>(BandShape, const double*, double*, Index);
template void FactorBand<lanes::kCompiledSet>(BandShape, double*);
template void SubstituteForward<lanes::kCompiledSet>(BandShape, const double*, double*, Index);
template void SubstituteBack<lanes::kCompiledSet>(BandShape, const double*, double*, Index);

}  // namespace sdastrip
