#include "sda/spectral/root_search.h"

#include <gmock/gmock.h>

namespace sdastrip::test {
namespace {

// Each diagonal entry, 1 / e - 1 / root, falls through zero at its root.
template <class Scalar>
ReducedMatrix<Scalar> PencilWithRoots(const Eigen::Matrix<Scalar, 3, 1>& roots, Scalar trial) {
  return {(1.0 / trial - roots.array().inverse()).matrix().asDiagonal(),
          MatrixOf<Scalar>::Identity(3, 3) / (trial * trial)};
}

TEST(RootSearch, FindsEachRankFromAnyGuessEvenIfTwoAreEqual) {
  const Eigen::Vector3d roots(7.0, 7.0, 2.5);
  const RealPencil pencil = [&](double trial) { return PencilWithRoots(roots, trial); };
  for (const double guess : {1.01, 5.0, 9.9}) {
    for (Index rank = 0; rank < 3; ++rank)
      EXPECT_NEAR(FindBoundRoot(pencil, {1.0, 10.0}, rank, guess, kRootTolerance)
                      .value()
                      .permittivity.real(),
                  roots(rank), 1e-11);
    EXPECT_FALSE(FindBoundRoot(pencil, {3.0, 10.0}, 2, guess, kRootTolerance));
  }
}

TEST(RootSearch, InTheComplexPlaneSkipsKnownRootsAndKeepsToItsNeighbourhood) {
  const Eigen::Vector3cd roots(Complex(7.0, -0.1), Complex(6.9, -0.2), 2.5);
  const ComplexPencil pencil = [&](Complex trial) { return PencilWithRoots(roots, trial); };
  const Neighbourhood anywhere{1.0, [](Complex /*trial*/) { return true; }};
  const Root first = FindComplexRoot(pencil, anywhere, 7.0, {}).value();
  EXPECT_LT(std::abs(first.permittivity - roots(0)), 1e-11);
  EXPECT_LT(
      std::abs(FindComplexRoot(pencil, anywhere, 7.0, {first}).value().permittivity - roots(1)),
      1e-11);
  EXPECT_FALSE(
      FindComplexRoot(pencil, {1.0, [](Complex trial) { return trial.real() > 7.5; }}, 8.0, {}));
}

}  // namespace
}  // namespace sdastrip::test
