#include "sda/numerics/waveform.h"

#include <gmock/gmock.h>

namespace sdastrip::test {
namespace {

TEST(Waveforms, HaveTheirDefiningPoints) {
  const Waveform gaussian = GaussianPulse(30e-12, 1e-9);
  EXPECT_NEAR(gaussian.At(1.03e-9), 0.5, 1e-5);
  EXPECT_NEAR(LargestExcursion(gaussian, 0.0).time, 1e-9, 1e-15);
  const Waveform trapezoid = TrapezoidalPulse(1e-9, 0.2e-9);
  EXPECT_NEAR(trapezoid.At(-0.5e-9), 0.5, 1e-12);
  EXPECT_EQ(trapezoid.At(1.0), 0.0);
  EXPECT_NEAR(EdgeTime(trapezoid), 0.2e-9, 1e-20);
  EXPECT_NEAR(LargestExcursion(trapezoid, 0.8).value, -0.8, 1e-12);
}

}  // namespace
}  // namespace sdastrip::test
