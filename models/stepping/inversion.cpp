#include "models/stepping/inversion.h"

namespace sdastrip {

void InvertInPlace(Matrix& matrix, Matrix& inverse) {
  inverse.setIdentity();
  for (Index pivot = 0; pivot < matrix.cols(); ++pivot) {
    Index best = 0;
    matrix.row(pivot).tail(matrix.cols() - pivot).cwiseAbs().maxCoeff(&best);
    matrix.col(pivot).swap(matrix.col(pivot + best));
    inverse.col(pivot).swap(inverse.col(pivot + best));
    const double scale = 1.0 / matrix(pivot, pivot);
    matrix.col(pivot) *= scale;
    inverse.col(pivot) *= scale;
    for (Index column = 0; column < matrix.cols(); ++column) {
      if (column == pivot) continue;
      const double factor = matrix(pivot, column);
      matrix.col(column) -= factor * matrix.col(pivot);
      inverse.col(column) -= factor * inverse.col(pivot);
    }
  }
}

}  // namespace sdastrip
