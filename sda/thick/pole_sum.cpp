#include "sda/thick/pole_sum.h"

namespace sdastrip {

ComplexMatrix PoleSum::At(Complex x) const {
  const ComplexVector gains = (1.0 + x * constants.array()).inverse();
  const Matrix across = shapes.transpose();
  ComplexMatrix sum(shapes.rows(), shapes.rows());
  sum.real() = TransposedProduct(across, gains.real().asDiagonal() * across);
  sum.imag() = TransposedProduct(across, gains.imag().asDiagonal() * across);
  return sum;
}

PoleSum ReduceToPoles(const Matrix& first, const Matrix& second, const Matrix& sources) {
  // Directions that the basis holds more weakly than this are rounding noise.
  constexpr double kWeakest = 1e-9;
  const Vector scale =
      (first.diagonal().array() > 0.0).select(first.diagonal().array().rsqrt(), 0.0);
  const Eigensystem<double> strengths = SymmetricEigensystem(
      scale.asDiagonal() * (0.5 * (first + first.transpose())) * scale.asDiagonal());
  const Index kept =
      (strengths.values.array() > std::max(kWeakest, -10.0 * strengths.values.minCoeff())).count();
  if (kept == 0) return {Matrix::Zero(sources.cols(), 0), {}};
  const Matrix basis = scale.asDiagonal() * strengths.vectors.rightCols(kept) *
                       strengths.values.tail(kept).array().rsqrt().matrix().asDiagonal();
  const Eigensystem<double> poles =
      SymmetricEigensystem(TransposedProduct(basis, TransposedProduct(second, basis)));
  return {TransposedProduct(TransposedProduct(basis, sources), poles.vectors),
          poles.values.cwiseMax(0.0)};
}

}  // namespace sdastrip
