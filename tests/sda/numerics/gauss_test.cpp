#include "sda/numerics/gauss.h"

#include <gmock/gmock.h>

#include <cmath>

namespace sdastrip::test {
namespace {

template <Index kCount>
void ExpectExactMoments(const GaussRule<kCount>& rule) {
  for (int power = 0; power < 2 * kCount; ++power) {
    double sum = 0.0;
    for (Index node = 0; node < kCount; ++node)
      sum += rule.weights[node] * std::pow(rule.nodes[node], power);
    EXPECT_NEAR(sum, 1.0 / (power + 1), 1e-15) << power;
  }
}

TEST(Gauss, IntegratesPolynomialsOfTwiceItsOrder) {
  ExpectExactMoments(PanelRule());
  ExpectExactMoments(ShortPanelRule());
}

TEST(Gauss, InterpolatesOnAndBesideTheRealAxis) {
  for (const Complex place : {Complex(0.0), Complex(PanelRule().nodes[3]), Complex(0.7, 0.2)}) {
    Complex sum = 0.0;
    for (Index node = 0; node < kPanelNodes; ++node)
      sum += PanelInterpolation(place)[node] * std::cos(4.0 * PanelRule().nodes[node]);
    EXPECT_LT(std::abs(sum - std::cos(4.0 * place)), place.imag() == 0.0 ? 1e-13 : 1e-10) << place;
  }
}

}  // namespace
}  // namespace sdastrip::test
