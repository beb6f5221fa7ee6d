#include "sda/numerics/product.h"

namespace sdastrip {
namespace {

// With fewer multiplications, plain loops are quicker.
constexpr Index kLeastForKernel = 65;

void Accumulate(double scale, const StridedMatrix& left, const StridedMatrix& right, double* target,
                Index stride) {
  if (left.rows * left.columns * right.columns >= kLeastForKernel) {
    return Dispatch(BestInstructionSet(), [&]<InstructionSet kSet>() {
      AccumulateProduct<kSet>(scale, left, right, target, stride);
    });
  }
  for (Index column = 0; column < right.columns; ++column) {
    for (Index step = 0; step < left.columns; ++step) {
      const double factor =
          scale * right.data[step * right.row_stride + column * right.column_stride];
      for (Index row = 0; row < left.rows; ++row)
        target[column * stride + row] +=
            left.data[row * left.row_stride + step * left.column_stride] * factor;
    }
  }
}

// With the real and imaginary parts as rows in turn.
StridedMatrix AsRealRows(const ComplexMatrix& matrix) {
  return {reinterpret_cast<const double*>(matrix.data()), 2 * matrix.rows(), matrix.cols(), 1,
          2 * matrix.rows()};
}

}  // namespace

void AddProduct(double scale, const Factor& left, const Factor& right, Eigen::Ref<Matrix> target) {
  Accumulate(scale, left, right, target.data(), target.outerStride());
}

Matrix Product(const Factor& left, const Factor& right) {
  Matrix product = Matrix::Zero(left.rows, right.columns);
  AddProduct(1.0, left, right, product);
  return product;
}

ComplexMatrix MixedProduct(const ComplexMatrix& left, const Factor& right) {
  ComplexMatrix product = ComplexMatrix::Zero(left.rows(), right.columns);
  Accumulate(1.0, AsRealRows(left), right, reinterpret_cast<double*>(product.data()),
             2 * left.rows());
  return product;
}

// Each column of the left factor, and then j times it, meets the two parts of the right one.
ComplexMatrix ComplexProduct(const ComplexMatrix& left, const ComplexMatrix& right) {
  if (left.size() * right.cols() < kLeastForKernel) return left.lazyProduct(right);
  ComplexMatrix doubled(2 * left.rows(), left.cols());
  doubled << left, kJ * left;
  doubled.resize(left.rows(), 2 * left.cols());
  return MixedProduct(
      doubled, Eigen::Map<const Matrix>(AsRealRows(right).data, 2 * right.rows(), right.cols()));
}

}  // namespace sdastrip
