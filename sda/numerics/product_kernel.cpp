#include "sda/numerics/product_kernel.h"

#include <algorithm>

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {
namespace {

// A tile of the product stays in registers, and a panel of the left factor in the nearest cache
// (Goto and van de Geijn 2008).
constexpr Index kTileRows = 2 * lanes::kLaneCount;
constexpr Index kTileColumns = lanes::kLaneCount == kWidestLanes ? 8 : 4;
constexpr Index kPanelDepth = 128;

using Tile = std::array<double, kTileRows * kTileColumns>;

// Returns false if the panel holds only zeros, as do most of a field's sources.
bool PackPanel(const StridedMatrix& left, Index row, Index first, Index depth, double* panel) {
  const Index rows = std::min(kTileRows, left.rows - row);
  const double* const corner = left.data + row * left.row_stride + first * left.column_stride;
  bool has_values = false;
  for (Index step = 0; step < depth; ++step, panel += kTileRows) {
    const double* const source = corner + step * left.column_stride;
    if (left.row_stride == 1 && rows == kTileRows) {
      lanes::Store(lanes::Load(source), panel);
      lanes::Store(lanes::Load(source + lanes::kLaneCount), panel + lanes::kLaneCount);
    } else {
      for (Index lane = 0; lane < kTileRows; ++lane)
        panel[lane] = lane < rows ? source[lane * left.row_stride] : 0.0;
    }
    for (Index lane = 0; lane < rows && !has_values; ++lane) has_values = panel[lane] != 0.0;
  }
  return has_values;
}

// Columns past the last repeat it.
void MultiplyTile(const double* panel, const StridedMatrix& right, Index first, Index depth,
                  Index column, Tile& tile) {
  std::array<const double*, kTileColumns> sources{};
  for (Index part = 0; part < kTileColumns; ++part) {
    sources[part] = right.data + first * right.row_stride +
                    std::min(column + part, right.columns - 1) * right.column_stride;
  }
  std::array<lanes::Lanes, 2 * kTileColumns> sums{};
  for (Index step = 0; step < depth; ++step, panel += kTileRows) {
    const lanes::Lanes upper = lanes::Load(panel);
    const lanes::Lanes lower = lanes::Load(panel + lanes::kLaneCount);
#pragma GCC unroll 8
    for (Index part = 0; part < kTileColumns; ++part) {
      const double value = sources[part][step * right.row_stride];
      sums[2 * part] += upper * value;
      sums[2 * part + 1] += lower * value;
    }
  }
#pragma GCC unroll 16
  for (Index part = 0; part < 2 * kTileColumns; ++part)
    lanes::Store(sums[part], &tile[part * lanes::kLaneCount]);
}

}  // namespace

template <InstructionSet kSet>
[[gnu::flatten]] void AccumulateProduct(double scale, StridedMatrix left, StridedMatrix right,
                                        double* target, Index stride) {
  std::array<double, kTileRows * kPanelDepth> panel;
  Tile tile;
  for (Index first = 0; first < left.columns; first += kPanelDepth) {
    const Index depth = std::min(kPanelDepth, left.columns - first);
    for (Index row = 0; row < left.rows; row += kTileRows) {
      if (!PackPanel(left, row, first, depth, panel.data())) continue;
      const Index rows = std::min(kTileRows, left.rows - row);
      for (Index column = 0; column < right.columns; column += kTileColumns) {
        MultiplyTile(panel.data(), right, first, depth, column, tile);
        for (Index part = 0; part < std::min(kTileColumns, right.columns - column); ++part) {
          double* const own = target + (column + part) * stride + row;
          const double* const sums = &tile[part * kTileRows];
          Index lane = 0;
          for (; lane + lanes::kLaneCount <= rows; lane += lanes::kLaneCount)
            lanes::Store(lanes::Load(own + lane) + scale * lanes::Load(sums + lane), own + lane);
          for (; lane < rows; ++lane) own[lane] += scale * sums[lane];
        }
      }
    }
  }
}

template void AccumulateProduct<lanes::kCompiledSet>(double, StridedMatrix, StridedMatrix, double*,
                                                     Index);

}  // namespace sdastrip
