#include <gmock/gmock.h>

#include "sda/thick/graded_axis.h"
#include "sda/thick/pole_sum.h"
#include "sda/thick/potential_map.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

TEST(GradedAxis, HoldsItsFacesAndMarksAndShrinksTowardsTheFaces) {
  const std::vector<double> lines =
      GradedAxis(-10.0, 10.0, {{1.0, {0.001, 2.0}, {0.01, 2.0}}, {-1.0, {0.01, 2.0}, {0.001, 2.0}}},
                 {4.0, 20.0});
  EXPECT_THAT(lines, testing::IsSupersetOf({-10.0, -1.0, 1.0, 4.0, 10.0}));
  EXPECT_EQ(std::adjacent_find(lines.begin(), lines.end(), std::greater_equal()), lines.end());
  const auto face = std::find(lines.begin(), lines.end(), -1.0);
  EXPECT_NEAR(face[0] - face[-1], 0.01, 0.002);
  EXPECT_NEAR(face[1] - face[0], 0.001, 0.0002);
  EXPECT_NEAR((face[2] - face[1]) / (face[1] - face[0]), 2.0, 0.15);
}

TEST(PoleSum, IsTheReducedProblemEvenOnADependentBasis) {
  const Matrix first = Eigen::Vector3d(1.0, 2.0, 3.0).asDiagonal();
  const Matrix second = (Matrix(3, 3) << 2, 1, 0, 1, 2, 1, 0, 1, 2).finished();
  const Matrix sources = Matrix::Random(3, 2);
  const Matrix basis = Matrix::Random(3, 5);
  const PoleSum sum = ReduceToPoles(Congruence(first, basis), Congruence(second, basis),
                                    TransposedProduct(basis, sources));
  const Complex x(0.3, 2.0);
  EXPECT_LT(
      RelativeError(sum.At(x), Congruence(Inverse(ComplexMatrix(first + x * second)), sources)),
      1e-10);
}

// Under the middle of a wide strip the field is that of a parallel-plate capacitor.
TEST(PotentialMap, IsLinearInEachLayerUnderAWideStrip) {
  const PotentialMap map = MapPotential(Open("w=40m h=1m,1m er=2,6").Section(), Vector::Ones(1));
  const Index middle = map.x.cols() / 2;
  int checked = 0;
  for (Index row = 0; map.y(row, middle) <= 0.0; ++row, ++checked) {
    const double depth = -map.y(row, middle) / 1e-3;
    EXPECT_NEAR(map.potential(row, middle), depth < 1.0 ? 1.0 - 0.75 * depth : 0.25 * (2.0 - depth),
                1e-6);
  }
  EXPECT_GT(checked, 10);
}

}  // namespace
}  // namespace sdastrip::test
