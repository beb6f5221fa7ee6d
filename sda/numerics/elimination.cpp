#include "sda/numerics/elimination.h"

#include <vector>

#include "sda/numerics/elimination_kernel.h"

namespace sdastrip {
namespace {

// X^T slope X, where the columns of X extend the kept unknowns to stationary vectors.
template <class Scalar>
MatrixOf<Scalar> ProjectSlope(const MatrixOf<Scalar>& factors, const MatrixOf<Scalar>& slope,
                              Index kept) {
  const Index size = factors.rows();
  MatrixOf<Scalar> extension = MatrixOf<Scalar>::Zero(kept, size);
  extension.rightCols(kept).setIdentity();
  MatrixOf<Scalar> half = MatrixOf<Scalar>::Zero(kept, kept);
  std::vector<Scalar> image(kept);
  for (Index column = size - 1; column >= 0; --column) {
    for (Index row = 0; row < kept; ++row) {
      Scalar value = extension(row, column);
      Scalar sum = 0.0;
      for (Index later = column + 1; later < size; ++later) {
        if (column < size - kept) value -= factors(later, column) * extension(row, later);
        sum += slope(later, column) * extension(row, later);
      }
      extension(row, column) = value;
      image[row] = sum + 0.5 * slope(column, column) * value;
    }
    for (Index row = 0; row < kept; ++row) {
      SubtractMultiple(&half(0, row), image.data(), -extension(row, column), kept);
    }
  }
  return half + half.transpose();
}

}  // namespace

template <class Scalar>
Complement<Scalar> SchurComplement(MatrixOf<Scalar> matrix, const MatrixOf<Scalar>& slope,
                                   Index kept) {
  Complement<Scalar> complement;
  // Short columns run faster without the wide loops' set-up.
  constexpr Index kShortColumn = 24;
  const InstructionSet instructions =
      matrix.rows() < kShortColumn ? std::min(InstructionSet::kBaseline, BestInstructionSet())
                                   : BestInstructionSet();
  complement.negative_pivots = Dispatch(instructions, [&]<InstructionSet kSet>() {
    return Eliminate<kSet>(matrix.data(), matrix.rows(), matrix.rows() - kept);
  });
  complement.slope = ProjectSlope(matrix, slope, kept);
  complement.value.resize(kept, kept);
  const Index first = matrix.rows() - kept;
  for (Index column = 0; column < kept; ++column) {
    for (Index row = column; row < kept; ++row) {
      complement.value(row, column) = complement.value(column, row) =
          matrix(first + row, first + column);
    }
  }
  return complement;
}

template Complement<double> SchurComplement(Matrix, const Matrix&, Index);
template Complement<Complex> SchurComplement(ComplexMatrix, const ComplexMatrix&, Index);

}  // namespace sdastrip
