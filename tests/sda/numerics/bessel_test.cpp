#include "sda/numerics/bessel.h"

#include <gmock/gmock.h>

#include <cmath>
#include <vector>

namespace sdastrip::test {
namespace {

// The standard library's functions share no code with ours.
TEST(Bessel, AgreesWithTheStandardLibraryOnBothSidesOfTheTurningPoint) {
  for (const std::size_t orders : {1, 7, 96}) {
    std::vector<double> values(orders);
    for (const double x : {1e-9, 0.3, 6.99, 7.01, 95.9, 96.1, 700.0}) {
      BesselJ(x, values);
      for (std::size_t order = 0; order < orders; ++order) {
        const double expected =
            order > 20 && x < 1e-3 ? 0.0 : std::cyl_bessel_j(static_cast<double>(order), x);
        EXPECT_NEAR(values[order], expected, 1e-12) << order << " at " << x;
      }
      if (x < static_cast<double>(orders)) continue;
      BesselY(x, values);
      for (std::size_t order = 0; order < orders; ++order)
        EXPECT_NEAR(values[order], std::cyl_neumann(static_cast<double>(order), x), 1e-12)
            << order << " at " << x;
    }
  }
}

TEST(Bessel, TinyValuesKeepTheirDigits) {
  std::vector<double> values(11);
  BesselJ(1e-6, values);
  EXPECT_NEAR(values[10] / (std::pow(0.5e-6, 10) / std::tgamma(11.0)), 1.0, 1e-12);
}

}  // namespace
}  // namespace sdastrip::test
