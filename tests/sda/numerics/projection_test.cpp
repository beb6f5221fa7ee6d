#include "sda/numerics/projection.h"

#include <gmock/gmock.h>

namespace sdastrip::test {
namespace {

constexpr double kAmpleWork = 1e6;

Cut HalfSpace(const Vector& normal, double bound) {
  return {normal.cast<Complex>(), ComplexVector::Ones(1), bound};
}

// The nearest point of a simplex is max(x - level, 0), with the level that makes the sum 1.
TEST(Projection, FindsTheNearestPointOfASimplex) {
  Projection projection(Eigen::Vector4d(0.9, -0.5, 0.7, 0.1), kAmpleWork);
  for (Index axis = 0; axis < 4; ++axis) projection.Add(HalfSpace(-Vector::Unit(4, axis), 0.0));
  EXPECT_LT((projection.Solve() - Eigen::Vector4d(0.9, 0.0, 0.7, 0.1)).norm(), 1e-12);
  projection.Add(HalfSpace(Vector::Ones(4), 1.0));
  EXPECT_LT((projection.Solve() - Eigen::Vector4d(0.6, 0.0, 0.4, 0.0)).norm(), 1e-12);
  EXPECT_TRUE(projection.HasConverged());
}

TEST(Projection, DropsACutThatALaterOneMakesIdleAndBearsRepeats) {
  Projection projection(Eigen::Vector2d(3.0, 3.0), kAmpleWork);
  projection.Add(HalfSpace(Eigen::Vector2d(1.0, 0.0), 2.0));
  EXPECT_LT((projection.Solve() - Eigen::Vector2d(2.0, 3.0)).norm(), 1e-12);
  for (const double scale : {1.0, 1.0, 5.0})
    projection.Add(HalfSpace(scale * Eigen::Vector2d(1.0, 1.0), 0.0));
  EXPECT_LT(projection.Solve().norm(), 1e-11);
}

TEST(Projection, StopsWhenItsWorkIsSpentAndSaysSo) {
  Projection projection(Vector::Ones(50), 2000.0);
  for (Index axis = 0; axis < 50; ++axis) projection.Add(HalfSpace(Vector::Unit(50, axis), 0.0));
  EXPECT_THAT(projection.Solve().sum(), testing::AllOf(testing::Gt(25.0), testing::Lt(49.0)));
  EXPECT_TRUE(projection.IsSpent());
  EXPECT_FALSE(projection.HasConverged());
}

TEST(Projection, TakesANormalAsTwoComplexVectors) {
  const Cut cut{ComplexVector::Random(4), ComplexVector::Random(3), -5.0};
  const Matrix normal = cut.rows.lazyProduct(cut.columns.transpose()).real();
  Projection projection(Matrix::Zero(4, 3), kAmpleWork);
  projection.Add(cut);
  EXPECT_TRUE(projection.Solve().isApprox(-5.0 * normal / normal.squaredNorm(), 1e-12));
}

}  // namespace
}  // namespace sdastrip::test
