#include "sda/numerics/band_matrix.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"

namespace sdastrip {

BandMatrix::BandMatrix(Index size, Index bandwidth)
    : shape_{size, bandwidth, PaddedToLanes(bandwidth + kBandPadding)},
      entries_((size + kRowsAtOnce) * shape_.stride) {}

void BandMatrix::SetZero() { std::fill(entries_.begin(), entries_.end(), 0.0); }

void BandMatrix::Factor() {
  FactorIndefinite();
  for (Index row = 0; row < shape_.size; ++row) {
    if ((*this)(row, row) < 0.0)
      throw ComputationError("a finite-element matrix is not positive definite");
  }
}

void BandMatrix::FactorIndefinite() {
  Dispatch(BestInstructionSet(),
           [&]<InstructionSet kSet>() { FactorBand<kSet>(shape_, entries_.data()); });
  for (Index row = 0; row < shape_.size; ++row) {
    if (!std::isfinite((*this)(row, row)))
      throw ComputationError("a finite-element matrix is singular");
  }
}

void BandMatrix::SolveSideBySide(RowMatrix& padded, Index first_short, Index dropped) const {
  Dispatch(BestInstructionSet(), [&]<InstructionSet kSet>() {
    SubstituteRowsForward<kSet>(shape_, entries_.data(), padded.data(), padded.cols());
    padded.middleRows(shape_.size - dropped, dropped)
        .rightCols(padded.cols() - first_short)
        .setZero();
    SubstituteRowsBack<kSet>(shape_, entries_.data(), padded.data(), padded.cols());
  });
}

void BandMatrix::Solve(RowMatrix& columns, Index short_columns, Index dropped) const {
  // Fewer would leave most lanes idle.
  constexpr Index kLeastSideBySide = 4;
  const Index count = columns.cols();
  if (count == PaddedToLanes(count))
    return SolveSideBySide(columns, count - short_columns, dropped);
  if (count >= kLeastSideBySide) {
    RowMatrix padded = RowMatrix::Zero(shape_.size, PaddedToLanes(count));
    padded.leftCols(count) = columns.topRows(shape_.size);
    SolveSideBySide(padded, count - short_columns, dropped);
    columns.topRows(shape_.size) = padded.leftCols(count);
    return;
  }
  Matrix padded = Matrix::Zero(shape_.size + shape_.stride, columns.cols());
  padded.topRows(shape_.size) = columns.topRows(shape_.size);
  Dispatch(BestInstructionSet(), [&]<InstructionSet kSet>() {
    SubstituteForward<kSet>(shape_, entries_.data(), padded.data(), padded.cols());
    padded.rightCols(short_columns).middleRows(shape_.size - dropped, dropped).setZero();
    SubstituteBack<kSet>(shape_, entries_.data(), padded.data(), padded.cols());
  });
  columns.topRows(shape_.size) = padded.topRows(shape_.size);
}

}  // namespace sdastrip
