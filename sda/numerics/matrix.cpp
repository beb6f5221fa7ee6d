#include "sda/numerics/matrix.h"

#include <Eigen/LU>
#include <Eigen/QR>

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
  return left.transpose() * right;
}

Matrix Congruence(const Matrix& matrix, const Matrix& basis) {
  return basis.transpose() * matrix * basis;
}

ComplexMatrix Congruence(const ComplexMatrix& matrix, const Matrix& basis) {
  const ComplexMatrix complex_basis = basis.cast<Complex>();
  return complex_basis.transpose() * matrix * complex_basis;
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
