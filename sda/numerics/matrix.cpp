#include "sda/numerics/matrix.h"

#include <Eigen/LU>
#include <Eigen/QR>

#include "sda/numerics/product.h"

namespace sdastrip {

Matrix Inverse(const Matrix& matrix) {
  if (matrix.size() <= 1) return matrix.cwiseInverse();
  return matrix.partialPivLu().inverse();
}

ComplexMatrix Inverse(const ComplexMatrix& matrix) {
  if (matrix.size() <= 1) return matrix.cwiseInverse();
  return matrix.partialPivLu().inverse();
}

Matrix TransposedProduct(const Matrix& left, const Matrix& right) {
  return Product(left.transpose(), right);
}

Matrix Congruence(const Matrix& matrix, const Matrix& basis) {
  return Product(basis.transpose(), Product(matrix, basis));
}

ComplexMatrix Congruence(const ComplexMatrix& matrix, const Matrix& basis) {
  return MixedProduct(MixedProduct(matrix, basis).transpose(), basis).transpose();
}

QrReduction ReduceByQr(Matrix design, Matrix targets) {
  const Index unknowns = design.cols();
  const Eigen::HouseholderQR<Eigen::Ref<Matrix>> in_place(design);
  targets.applyOnTheLeft(in_place.householderQ().transpose());
  return {design.topRows(unknowns).triangularView<Eigen::Upper>().solve(
              Matrix::Identity(unknowns, unknowns)),
          targets.topRows(unknowns)};
}

}  // namespace sdastrip
