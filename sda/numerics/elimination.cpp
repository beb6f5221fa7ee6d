#include "sda/numerics/elimination.h"

#include "sda/numerics/elimination_kernel.h"
#include "sda/numerics/product.h"

namespace sdastrip {
namespace {

constexpr Index kPanelWidth = 16;

// Takes what the columns from `first` up to `end` add from the lower triangle after them. A complex
// matrix is taken as a real one, with the parts of each entry in two rows.
template <class Scalar>
void SubtractPanel(Index first, Index end, MatrixOf<Scalar>& matrix) {
  constexpr Index kParts = std::is_same_v<Scalar, Complex> ? 2 : 1;
  constexpr Index kStripWidth = 48;
  const auto as_real = [](MatrixOf<Scalar>& values) {
    return Eigen::Map<Matrix>(reinterpret_cast<double*>(values.data()), kParts * values.rows(),
                              values.cols());
  };
  const Index rest = matrix.rows() - end;
  MatrixOf<Scalar> right = matrix.block(end, first, rest, end - first).transpose();
  MatrixOf<Scalar> left(rest, kParts * (end - first));
  for (Index column = first; column < end; ++column) {
    const Index place = kParts * (column - first);
    left.col(place) = matrix(column, column) * matrix.col(column).tail(rest);
    if constexpr (kParts == 2) left.col(place + 1) = kJ * left.col(place);
  }
  for (Index column = 0; column < rest; column += kStripWidth) {
    const Index rows = kParts * (rest - column);
    const Index width = std::min(kStripWidth, rest - column);
    AddProduct(-1.0, as_real(left).bottomRows(rows), as_real(right).middleCols(column, width),
               as_real(matrix).middleCols(end + column, width).bottomRows(rows));
  }
}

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
  const Index eliminated = matrix.rows() - kept;
  for (Index first = 0, end = 0; first < eliminated; first = end) {
    const bool is_last = matrix.rows() - first < 3 * kPanelWidth;
    end = is_last ? eliminated : std::min(first + kPanelWidth, eliminated);
    Dispatch(instructions, [&]<InstructionSet kSet>() {
      Eliminate<kSet>(matrix.data(), matrix.rows(), first, end, is_last ? matrix.rows() : end);
    });
    if (!is_last) SubtractPanel(first, end, matrix);
  }
  complement.negative_pivots = (matrix.diagonal().head(eliminated).real().array() < 0.0).count();
  complement.slope = ProjectSlope(matrix, slope, kept, instructions);
  complement.value.resize(kept, kept);
  for (Index column = 0; column < kept; ++column) {
    for (Index row = column; row < kept; ++row) {
      complement.value(row, column) = complement.value(column, row) =
          matrix(eliminated + row, eliminated + column);
    }
  }
  return complement;
}

template Complement<double> SchurComplement(Matrix, const Matrix&, Index);
template Complement<Complex> SchurComplement(ComplexMatrix, const ComplexMatrix&, Index);

}  // namespace sdastrip
