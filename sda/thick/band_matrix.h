// A symmetric positive definite band matrix and its Cholesky factor.
#pragma once

#include <vector>

#include "sda/lanes.h"
#include "sda/matrix.h"

namespace sdastrip {

class BandMatrix {
 public:
  // Entries lie at most `bandwidth` from the diagonal.
  BandMatrix(Index size, Index bandwidth);

  void SetZero();

  // Of the lower triangle.
  double& operator()(Index row, Index column) { return entries_[column * (stride_ - 1) + row]; }

  // In place. Throws ComputationError if the matrix is not positive definite.
  void Factor();

  // Replaces each column by the solution for it. The matrix must be factored. For the last
  // `short_columns` the last `dropped` unknowns are held at zero.
  void Solve(Matrix& columns, Index short_columns = 0, Index dropped = 0) const;

 private:
  template <class Lanes>
  void ReduceColumn(Index column);
  template <class Lanes>
  void SubstituteForward(Matrix& padded) const;
  template <class Lanes>
  void SubstituteBack(Matrix& padded) const;

  Index size_;
  Index bandwidth_;
  Index stride_;  // Each column is followed by zeros, so that whole vectors may run past its end.
  std::vector<double> entries_;
};

}  // namespace sdastrip
