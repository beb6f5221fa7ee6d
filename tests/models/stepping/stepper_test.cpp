#include <gtest/gtest.h>

#include "models/stepping/line_stepper.h"
#include "tests/support/lines.h"

namespace {

thread_local long allocations = 0;

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names.
extern "C" {
void* __real_malloc(std::size_t size);
void* __real__Znwm(std::size_t size);

[[gnu::visibility("default")]] void* __wrap_malloc(std::size_t size) {
  ++allocations;
  return __real_malloc(size);
}

[[gnu::visibility("default")]] void* __wrap__Znwm(std::size_t size) {
  ++allocations;
  return __real__Znwm(size);
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace sdastrip::test {
namespace {

TEST(Stepper, AllocatesNothingOnceItsHistoryIsFull) {
  const PassiveFit fit = *Open(kBoardPair + "w=0.1m,0.3m,0.2m length=20m").Fit();
  Matrix voltages = Matrix::Zero(3, 2);
  const long at_start = allocations;
  LineStepper stepper(fit);
  double time = 0.0;
  const auto run = [&](int steps) {
    for (int step = 0; step < steps; ++step) {
      // Steps vary, and now and then one is longer than the line.
      time += step % 500 == 499 ? 1e-9 : 1e-12 * (1 + step % 3);
      stepper.Predict(time, true);
      voltages(0) = std::sin(1e10 * time);
      EXPECT_GT(stepper.StepLimit(voltages), 0.0);
      stepper.Advance(voltages);
    }
  };
  run(1000);
  const long when_full = allocations;
  run(5000);
  EXPECT_GT(when_full, at_start);
  EXPECT_EQ(allocations, when_full);
}

// A sine of 100 steps a period, between 50 ohm ends, against the model's own S-parameter.
TEST(Stepper, NeitherDriftsNorGrowsInTenMillionSteps) {
  const PassiveFit fit = *Open("w=0.2m h=0.12m er=4.2 tand=0.02 t=35u length=50m fmax=20g").Fit();
  LineStepper stepper(fit);
  Matrix voltages(1, 2);
  std::vector<double> samples;
  for (int step = 1; step <= 10000000; ++step) {
    stepper.Predict(step * 0x1p-38, true);
    // Half of the source drives the ends alike, and half of it opposite.
    const double half_source = 0.5 * (1.0 + std::sin(kTwoPi * (step % 100) / 100.0));
    for (int column = 0; column < 2; ++column) {
      voltages(column) = (half_source / 50.0 - stepper.Source()(column)) /
                         (stepper.Conductance(column)(0) + 1.0 / 50.0);
    }
    stepper.Advance(voltages);
    if (step % 5000000 == 0) samples.push_back(voltages(0) - voltages(1));
  }
  EXPECT_NEAR(samples[1], samples[0], 1e-6);
  EXPECT_NEAR(samples[1],
              (Scattering(fit, 0.0, 50.0).other_end(0).real() +
               Scattering(fit, 0x1p38 / 100.0, 50.0).other_end(0).imag()) /
                  2.0,
              1e-3);
}

}  // namespace
}  // namespace sdastrip::test
