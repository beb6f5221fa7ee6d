#include "sda/numerics/elimination.h"

#include <gmock/gmock.h>

#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

// Symmetric, with every third diagonal entry negative.
template <class Scalar>
MatrixOf<Scalar> Indefinite(Index size) {
  MatrixOf<Scalar> matrix = MatrixOf<Scalar>::Random(size, size);
  matrix += matrix.transpose().eval();
  for (Index row = 0; row < size; ++row)
    matrix(row, row) += (row % 3 == 0 ? -3.0 : 3.0) * static_cast<double>(size);
  return matrix;
}

template <class Scalar>
void ExpectComplementOfSize(Index size) {
  const MatrixOf<Scalar> matrix = Indefinite<Scalar>(size);
  const MatrixOf<Scalar> slope = Indefinite<Scalar>(size);
  // The complement is the inverse of a corner of the inverse.
  const auto exact = [&](double shift) {
    const ComplexMatrix moved = (matrix + shift * slope).template cast<Complex>();
    return Inverse(ComplexMatrix(Inverse(moved).bottomRightCorner(3, 3)));
  };
  const Complement<Scalar> complement = SchurComplement(matrix, slope, 3);
  EXPECT_LT(RelativeError(complement.value.template cast<Complex>(), exact(0.0)), 1e-13);
  EXPECT_LT(
      RelativeError(complement.slope.template cast<Complex>(), (exact(1e-5) - exact(-1e-5)) / 2e-5),
      1e-8);
  EXPECT_EQ(complement.negative_pivots, (size - 3 + 2) / 3);
}

TEST(Elimination, GivesTheComplementItsSlopeAndTheInertia) {
  for (const Index size : {3, 4, 23, 24, 61, 130}) {
    SCOPED_TRACE(size);
    ExpectComplementOfSize<double>(size);
    ExpectComplementOfSize<Complex>(size);
  }
}

}  // namespace
}  // namespace sdastrip::test
