#include "sda/numerics/band_matrix.h"

#include <gmock/gmock.h>

#include "sda/base/error.h"

namespace sdastrip::test {
namespace {

TEST(BandMatrix, SolvesAsTheDenseInverseDoes) {
  constexpr Index kSize = 90;
  for (const Index bandwidth : {0, 1, 7, 8, 33, 89}) {
    BandMatrix band(kSize, bandwidth);
    Matrix dense = Matrix::Zero(kSize, kSize);
    for (Index column = 0; column < kSize; ++column) {
      for (Index row = column; row < std::min(kSize, column + bandwidth + 1); ++row) {
        band(row, column) = dense(row, column) = dense(column, row) =
            row == column ? 200.0 : std::sin(static_cast<double>(row * column));
      }
    }
    band.Factor();
    for (const Index count : {2, 5, 16}) {
      const Matrix sources = Matrix::Random(kSize, count);
      RowMatrix solved = sources;
      band.Solve(solved, 1, 10);
      EXPECT_TRUE(solved.leftCols(count - 1).isApprox(
          Inverse(dense).lazyProduct(sources.leftCols(count - 1)), 1e-13))
          << bandwidth;
      EXPECT_TRUE(solved.col(count - 1).head(80).isApprox(
          Inverse(Matrix(dense.topLeftCorner(80, 80))).lazyProduct(sources.col(count - 1).head(80)),
          1e-13));
      EXPECT_TRUE(solved.col(count - 1).tail(10).isZero(0.0));
    }
  }
}

TEST(BandMatrix, RefusesOneThatIsNotPositiveAnywhere) {
  for (const Index bad : {0, 1, 2}) {
    BandMatrix band(3, 1);
    for (Index row = 0; row < 3; ++row) band(row, row) = row == bad ? -1.0 : 1.0;
    EXPECT_THROW(band.Factor(), ComputationError) << bad;
  }
}

}  // namespace
}  // namespace sdastrip::test
