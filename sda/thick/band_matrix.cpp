#include "sda/thick/band_matrix.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "sda/error.h"

namespace sdastrip {
namespace {

constexpr Index kAccumulators = 4;

}  // namespace

BandMatrix::BandMatrix(Index size, Index bandwidth)
    : size_(size),
      bandwidth_(bandwidth),
      stride_(PaddedToLanes(bandwidth + 1) + kAccumulators * kWidestLanes),
      entries_(size * stride_) {}

void BandMatrix::SetZero() { std::fill(entries_.begin(), entries_.end(), 0.0); }

// Left-looking, so that a stretch of the column stays in registers while earlier columns pass by.
template <class Lanes>
void BandMatrix::ReduceColumn(Index column) {
  constexpr Index kWidth = kLaneCount<Lanes>;
  double* const own = &entries_[column * stride_];
  for (Index offset = 0; offset <= bandwidth_; offset += kAccumulators * kWidth) {
    std::array<Lanes, kAccumulators> sums{};
    const Index first = std::max<Index>(0, column + offset - bandwidth_);
    const double* earlier = entries_.data() + first * (stride_ - 1) + column;
    for (Index other = first; other < column; ++other, earlier += stride_ - 1) {
      if (*earlier == 0.0) continue;
#pragma GCC unroll 4
      for (Index part = 0; part < kAccumulators; ++part)
        sums[part] += *earlier * LoadLanes<Lanes>(earlier + offset + part * kWidth);
    }
#pragma GCC unroll 4
    for (Index part = 0; part < kAccumulators; ++part) {
      StoreLanes(LoadLanes<Lanes>(own + offset + part * kWidth) - sums[part],
                 own + offset + part * kWidth);
    }
  }
  const double scale = 1.0 / std::sqrt(own[0]);
  for (Index offset = 0; offset <= bandwidth_; offset += kWidth)
    StoreLanes(LoadLanes<Lanes>(own + offset) * scale, own + offset);
  own[0] = scale;  // The diagonal is kept as its reciprocal.
}

void BandMatrix::Factor() {
  RunVectorised(BestInstructionSet(), [&]<class Lanes>() {
    for (Index column = 0; column < size_; ++column) ReduceColumn<Lanes>(column);
  });
  if (!std::isfinite(entries_[(size_ - 1) * stride_]))
    throw ComputationError("the field in the thick section cannot be solved");
}

template <class Lanes>
void BandMatrix::SubstituteForward(Matrix& padded) const {
  constexpr Index kWidth = kLaneCount<Lanes>;
  for (Index row = 0; row < size_; ++row) {
    const double* const factor = &entries_[row * stride_];
    for (Index column = 0; column < padded.cols(); ++column) {
      double* const values = &padded(row, column);
      const double solved = values[0] *= factor[0];
      for (Index offset = 1; solved != 0.0 && offset <= bandwidth_; offset += kWidth) {
        StoreLanes(LoadLanes<Lanes>(values + offset) - solved * LoadLanes<Lanes>(factor + offset),
                   values + offset);
      }
    }
  }
}

template <class Lanes>
void BandMatrix::SubstituteBack(Matrix& padded) const {
  constexpr Index kWidth = kLaneCount<Lanes>;
  for (Index row = size_ - 1; row >= 0; --row) {
    const double* const factor = &entries_[row * stride_];
    for (Index column = 0; column < padded.cols(); ++column) {
      double* const values = &padded(row, column);
      Lanes sum{};
      for (Index offset = 1; offset <= bandwidth_; offset += kWidth)
        sum += LoadLanes<Lanes>(values + offset) * LoadLanes<Lanes>(factor + offset);
      values[0] = (values[0] - SumOfLanes(sum)) * factor[0];
    }
  }
}

void BandMatrix::Solve(Matrix& columns, Index short_columns, Index dropped) const {
  Matrix padded = Matrix::Zero(size_ + stride_, columns.cols());
  padded.topRows(size_) = columns;
  RunVectorised(BestInstructionSet(), [&]<class Lanes>() { SubstituteForward<Lanes>(padded); });
  padded.rightCols(short_columns).middleRows(size_ - dropped, dropped).setZero();
  RunVectorised(BestInstructionSet(), [&]<class Lanes>() { SubstituteBack<Lanes>(padded); });
  columns = padded.topRows(size_);
}

}  // namespace sdastrip
