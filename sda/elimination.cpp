#include "sda/elimination.h"

#include <vector>

#include "sda/lanes.h"

namespace sdastrip {
namespace {

// target -= factor * source.
void SubtractMultiple(double* target, const double* source, double factor, Index count) {
#pragma omp simd
  for (Index index = 0; index < count; ++index) target[index] -= factor * source[index];
}

void SubtractMultiple(Complex* target, const Complex* source, Complex factor, Index count) {
  auto* const out = reinterpret_cast<double*>(target);
  const auto* const in = reinterpret_cast<const double*>(source);
#pragma omp simd
  for (Index index = 0; index < count; ++index) {
    const double real = in[2 * index];
    const double imag = in[2 * index + 1];
    out[2 * index] -= factor.real() * real - factor.imag() * imag;
    out[2 * index + 1] -= factor.real() * imag + factor.imag() * real;
  }
}

template <class Scalar>
Index Eliminate(MatrixOf<Scalar>& matrix, Index eliminated) {
  const Index size = matrix.rows();
  Index negative_pivots = 0;
  for (Index pivot = 0; pivot < eliminated; ++pivot) {
    if (std::real(matrix(pivot, pivot)) < 0.0) ++negative_pivots;
    const Scalar reciprocal = 1.0 / matrix(pivot, pivot);
    for (Index column = pivot + 1; column < size; ++column) {
      const Scalar multiplier = matrix(column, pivot) * reciprocal;
      SubtractMultiple(&matrix(column, column), &matrix(column, pivot), multiplier, size - column);
      matrix(column, pivot) = multiplier;
    }
  }
  return negative_pivots;
}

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
  RunVectorised(
      matrix.rows() < 24 ? InstructionSet::kSse2 : BestInstructionSet(),
      [&]<class Lanes>() { complement.negative_pivots = Eliminate(matrix, matrix.rows() - kept); });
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
