#include "sda/spectral/near_rule.h"

#include <gmock/gmock.h>

namespace sdastrip::test {
namespace {

// Of green(x) * x over the first panel, with x taken from the panel's nodes.
template <class Scalar>
Complex AlongPath(const std::vector<PathPoint<Scalar>>& path,
                  const std::function<Complex(Complex)>& green) {
  Complex sum = 0.0;
  for (const PathPoint<Scalar>& point : path) {
    for (Index node = 0; node < kPanelNodes; ++node)
      sum += green(point.wavenumber) * point.weights[node] * PanelRule().nodes[node];
  }
  return sum;
}

TEST(NearRule, ResolvesAPoleBesideTheOrigin) {
  const Complex sum = AlongPath(GradedPath(1e-6), [](Complex x) { return 1.0 / (x * x + 1e-12); });
  EXPECT_NEAR(sum.real(), 0.5 * std::log(1.0 + 1e12), 1e-6);
}

// Passing above a pole on the real axis adds half of its residue.
TEST(NearRule, TheLeakyPathPassesAboveAPole) {
  const Complex sum = AlongPath(LeakyPath(0.05, 1, kLeakyPathAngle),
                                [](Complex x) { return 1.0 / (x * x - 0.04); });
  EXPECT_LT(std::abs(sum - 0.5 * Complex(std::log(0.96 / 0.04), -kPi)), 1e-7);
}

}  // namespace
}  // namespace sdastrip::test
