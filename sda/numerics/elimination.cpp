#include "sda/numerics/elimination.h"

#include "sda/numerics/elimination_kernel.h"

namespace sdastrip {
namespace {

// X^T slope X, where the columns of X extend the kept unknowns to stationary vectors.
template <class Scalar>
MatrixOf<Scalar> ProjectSlope(const MatrixOf<Scalar>& factors, const MatrixOf<Scalar>& slope,
                              Index kept, InstructionSet instructions) {
  MatrixOf<Scalar> extension = MatrixOf<Scalar>::Zero(kept, factors.rows());
  extension.rightCols(kept).setIdentity();
  MatrixOf<Scalar> images = MatrixOf<Scalar>::Zero(kept, factors.rows());
  Dispatch(instructions, [&]<InstructionSet kSet>() {
    ExtendKept<kSet>(factors.data(), slope.data(), factors.rows(), kept, extension.data(),
                     images.data());
  });
  const MatrixOf<Scalar> half = images.lazyProduct(extension.transpose());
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
  complement.slope = ProjectSlope(matrix, slope, kept, instructions);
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
