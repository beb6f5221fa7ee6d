#include "sda/thick/cell_kernel.h"

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {
namespace {

template <Index kSize>
void AddImagesSideBySide(const double* matrix, const Index* places, const Index* against,
                         const FieldRows& rows) {
  std::array<lanes::Lanes, kSize> sums{};
  for (Index column = 0; column < kSize; ++column) {
    lanes::Lanes value = lanes::Load(rows.fields + places[column] * rows.width);
    if (against != nullptr) value -= lanes::Load(rows.fields + against[column] * rows.width);
#pragma GCC unroll 18
    for (Index row = 0; row < kSize; ++row) sums[row] += value * matrix[column * kSize + row];
  }
  for (Index row = 0; row < kSize; ++row) {
    double* const image = rows.images + places[row] * rows.width;
    lanes::Store(lanes::Load(image) + sums[row], image);
    if (against == nullptr) continue;
    double* const other = rows.images + against[row] * rows.width;
    lanes::Store(lanes::Load(other) - sums[row], other);
  }
}

// The lanes run down the matrix's columns, and the rows that are left over go one by one.
template <Index kSize>
void AddOneImage(const double* matrix, const Index* places, const Index* against,
                 const FieldRows& rows) {
  constexpr Index kWhole = kSize / lanes::kLaneCount;
  std::array<lanes::Lanes, kWhole> sums{};
  std::array<double, kSize> image{};
  for (Index column = 0; column < kSize; ++column, matrix += kSize) {
    double value = rows.fields[places[column] * rows.width];
    if (against != nullptr) value -= rows.fields[against[column] * rows.width];
#pragma GCC unroll 9
    for (Index part = 0; part < kWhole; ++part)
      sums[part] += value * lanes::Load(matrix + part * lanes::kLaneCount);
    for (Index row = kWhole * lanes::kLaneCount; row < kSize; ++row)
      image[row] += value * matrix[row];
  }
  for (Index part = 0; part < kWhole; ++part)
    lanes::Store(sums[part], &image[part * lanes::kLaneCount]);
  for (Index row = 0; row < kSize; ++row) {
    rows.images[places[row] * rows.width] += image[row];
    if (against != nullptr) rows.images[against[row] * rows.width] -= image[row];
  }
}

}  // namespace

template <InstructionSet kSet, Index kSize>
[[gnu::flatten]] void AddCellImages(const double* matrix, const Index* places, const Index* against,
                                    FieldRows rows) {
  const auto from = [&](Index first) {
    return FieldRows{rows.fields + first, rows.images + first, rows.width};
  };
  Index first = 0;
  for (; first + lanes::kLaneCount <= rows.width; first += lanes::kLaneCount)
    AddImagesSideBySide<kSize>(matrix, places, against, from(first));
  for (; first < rows.width; ++first) AddOneImage<kSize>(matrix, places, against, from(first));
}

template void AddCellImages<lanes::kCompiledSet, 9>(const double*, const Index*, const Index*,
                                                    FieldRows);
template void AddCellImages<lanes::kCompiledSet, 18>(const double*, const Index*, const Index*,
                                                     FieldRows);

}  // namespace sdastrip
