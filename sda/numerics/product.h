// Dense products with the processor's widest instructions.
#pragma once

#include "sda/numerics/matrix.h"
#include "sda/numerics/product_kernel.h"

namespace sdastrip {

// A real matrix, a block of one or its transpose, without a copy.
struct Factor : StridedMatrix {
  template <class Stored>
  Factor(const Eigen::MatrixBase<Stored>& matrix)  // NOLINT(google-explicit-constructor)
      requires std::is_same_v<typename Stored::Scalar, double>
      : StridedMatrix{matrix.derived().data(), matrix.rows(), matrix.cols(),
                      matrix.derived().rowStride(), matrix.derived().colStride()} {}
};

// target += scale * left * right. The target must not overlap a factor.
void AddProduct(double scale, const Factor& left, const Factor& right, Eigen::Ref<Matrix> target);

Matrix Product(const Factor& left, const Factor& right);
ComplexMatrix ComplexProduct(const ComplexMatrix& left, const ComplexMatrix& right);
ComplexMatrix MixedProduct(const ComplexMatrix& left, const Factor& right);

}  // namespace sdastrip
