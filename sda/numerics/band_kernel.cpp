#include "sda/numerics/band_kernel.h"

#include <algorithm>

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {

using lanes::kLaneCount;
using lanes::Lanes;
using lanes::Load;
using lanes::Store;

namespace {

// Columns that are factored together, two vectors of each staying in registers.
constexpr Index kColumnsAtOnce = kLaneCount == kWidestLanes ? 8 : 4;

// Takes from `count` neighbouring columns what the columns before them all add.
void UpdateColumns(const BandShape& shape, double* entries, Index column, Index count) {
  const Index along = shape.stride - 1;
  double* const own = entries + column * shape.stride;
  for (Index offset = 0; offset < shape.bandwidth; offset += 2 * kLaneCount) {
    std::array<Lanes, 2 * kColumnsAtOnce> sums{};
    const Index first = std::max<Index>(0, column + offset - shape.bandwidth);
    const double* earlier = entries + first * along + column;
    for (Index other = first; other < column; ++other, earlier += along) {
      const double sign = std::copysign(1.0, entries[other * shape.stride]);
      const Lanes upper = sign * Load(earlier + offset);
      const Lanes lower = sign * Load(earlier + offset + kLaneCount);
#pragma GCC unroll 8
      for (Index part = 0; part < kColumnsAtOnce; ++part) {
        sums[2 * part] += upper * earlier[part];
        sums[2 * part + 1] += lower * earlier[part];
      }
    }
#pragma GCC unroll 16
    for (Index part = 0; part < 2 * kColumnsAtOnce; ++part) {
      if (part / 2 >= count) break;
      double* const stretch = own + part / 2 * along + offset + part % 2 * kLaneCount;
      Store(Load(stretch) - sums[part], stretch);
    }
  }
  // Each column starts a row lower, so its first sums landed among the zeros before it.
  for (Index part = 1; part < count; ++part) std::fill_n(own + part * along, part, 0.0);
}

// Takes from a column what the `before` columns just before it add, and scales it.
void FinishColumn(const BandShape& shape, double* own, Index before) {
  const Index along = shape.stride - 1;
  std::array<double, kColumnsAtOnce> weights{};
  double pivot = own[0];
  for (Index back = 1; back <= before; ++back) {
    weights[back] = std::copysign(1.0, own[-back * shape.stride]) * own[-back * along];
    pivot -= weights[back] * own[-back * along];
  }
  const double scale = std::copysign(1.0 / std::sqrt(std::abs(pivot)), pivot);
  for (Index offset = 0; offset <= shape.bandwidth; offset += kLaneCount) {
    Lanes values = Load(own + offset);
    for (Index back = 1; back <= before; ++back)
      values -= weights[back] * Load(own - back * along + offset);
    Store(values * scale, own + offset);
  }
  own[0] = scale;
}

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
  for (Index column = 0; column < shape.size; column += kColumnsAtOnce) {
    const Index count = std::min(kColumnsAtOnce, shape.size - column);
    UpdateColumns(shape, entries, column, count);
    for (Index part = 0; part < count; ++part)
      FinishColumn(shape, entries + (column + part) * shape.stride, part);
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteForward(BandShape shape, const double* entries, double* columns,
                                        Index count) {
  const Index along = shape.stride - 1;
  for (Index row = 0; row < shape.size; row += kRowsAtOnce) {
    const double* const factor = entries + row * shape.stride;
    for (Index column = 0; column < count; ++column) {
      double* const values = columns + column * (shape.size + shape.stride) + row;
      std::array<double, kRowsAtOnce> solved{};
#pragma GCC unroll 8
      for (Index part = 0; part < kRowsAtOnce; ++part) {
        double value = values[part];
#pragma GCC unroll 8
        for (Index known = 0; known < part; ++known)
          value -= solved[known] * factor[known * along + part];
        solved[part] = value * std::abs(factor[part * shape.stride]);
        values[part] = value * factor[part * shape.stride];
      }
      for (Index offset = kRowsAtOnce; offset < kRowsAtOnce + shape.bandwidth;
           offset += kLaneCount) {
        Lanes rest = Load(values + offset);
#pragma GCC unroll 8
        for (Index part = 0; part < kRowsAtOnce; ++part)
          rest -= solved[part] * Load(factor + part * along + offset);
        Store(rest, values + offset);
      }
    }
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SubstituteBack(BandShape shape, const double* entries, double* columns,
                                     Index count) {
  const Index along = shape.stride - 1;
  const Index last =
      kRowsAtOnce + (std::max<Index>(shape.bandwidth, 1) - 1) / kLaneCount * kLaneCount;
  for (Index row = (shape.size - 1) / kRowsAtOnce * kRowsAtOnce; row >= 0; row -= kRowsAtOnce) {
    const double* const factor = entries + row * shape.stride;
    for (Index column = 0; column < count; ++column) {
      double* const values = columns + column * (shape.size + shape.stride) + row;
      RowSums sums{};
      // The far end first: it need not wait for the rows before.
      for (Index offset = last; offset >= kRowsAtOnce; offset -= kLaneCount) {
        const Lanes known = Load(values + offset);
#pragma GCC unroll 8
        for (Index part = 0; part < kRowsAtOnce; ++part)
          sums[part] += known * Load(factor + part * along + offset);
      }
#pragma GCC unroll 8
      for (Index part = kRowsAtOnce - 1; part >= 0; --part) {
        double value = values[part] - lanes::Sum(sums[part]);
#pragma GCC unroll 8
        for (Index known = kRowsAtOnce - 1; known > part; --known)
          value -= values[known] * factor[part * along + known];
        values[part] = value * std::abs(factor[part * shape.stride]);
      }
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
