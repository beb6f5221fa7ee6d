#include <gtest/gtest.h>

#include "sda/base/error.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

class FitOf : public testing::TestWithParam<std::string> {};

// The grid has nothing to do with the one that passivity was enforced on.
TEST_P(FitOf, IsPassiveAtEveryFrequency) {
  const PassiveFit fit = *Open(GetParam()).Fit();
  double largest = 0.0;
  for (int index = 0; index < 24000; ++index) {
    const double frequency = index < 4000 ? std::pow(10.0, 1.0 + index / 300.0)
                                          : fit.pulse_band * (index - 3999) / 9973.0;
    const ComplexMatrix scattering = FullMatrix(Scattering(fit, frequency, 50.0));
    largest = std::max(largest, LargestEigenvalue(scattering.adjoint() * scattering));
  }
  EXPECT_LT(largest, 1.0 + 1e-9);
}

TEST_P(FitOf, FollowsTheTableWhereSignalsAreStrong) {
  LineSource line = Open(GetParam());
  for (const double share : {0.0, 1e-6, 1e-4, 0.01, 0.03, 0.1, 0.2}) {
    const double frequency = share * line.Fit()->pulse_band;
    const ComplexMatrix exact =
        FullMatrix(Scattering(line.Table()->At(frequency), line.Length(), frequency, 50.0));
    EXPECT_LT(RelativeError(FullMatrix(Scattering(*line.Fit(), frequency, 50.0)), exact), 4e-3)
        << frequency;
  }
}

INSTANTIATE_TEST_SUITE_P(Lines, FitOf,
                         testing::Values(kGaAsPair + "length=100m fmax=40g",
                                         kGaAsPair + "length=0.5m", kLowCoupling + "length=250m",
                                         kThreeStrips + "length=100m fmax=40g",
                                         kBoardPair + "length=200m",
                                         "w=0.3m,0.9m s=0.25m h=0.635m er=9.8 length=30m"));

TEST(Fit, ALineWithoutDispersionIsAPureDelay) {
  const PassiveFit fit =
      *Open("w=0.2m n=3 s=0.2m h=0.3m er=4 h_above=0.3m er_above=4 cover=true length=100m").Fit();
  ASSERT_EQ(fit.channels.size(), 3U);
  for (const ChannelModel& channel : fit.channels) {
    EXPECT_EQ(channel.admittance.Order() + channel.propagation.Order(), 0);
    EXPECT_NEAR(channel.delay * kLightSpeed, 0.2, 1e-9);
  }
}

TEST(Fit, RefusesALineOfTooManyWavelengths) {
  EXPECT_THROW(Open(kGaAsPair + "length=8 fmax=100g").Fit(), InputError);
}

TEST(Table, InterpolatesAsWellAsSolvingAgain) {
  for (const std::string& words : {kGaAsPair, kLowCoupling, kBoardPair}) {
    for (const double frequency : {37.0, 2.1e4, 3.3e6, 7.7e8, 1.23e10, 3.9e10}) {
      const LineConstants read = Open(words).Table()->At(frequency);
      const LineConstants solved = PointOf(words, frequency).constants;
      EXPECT_LT(RelativeError(read.inductance, solved.inductance), 1e-4) << words << frequency;
      EXPECT_LT(RelativeError(read.capacitance, solved.capacitance), 1e-4) << words << frequency;
    }
  }
}

TEST(Cache, LinesThatDifferOnlyInLengthShareOneTable) {
  EXPECT_EQ(Open(kGaAsPair + "length=1m").Table(), Open(kGaAsPair + "length=2m fmax=20g").Table());
  EXPECT_EQ(Open(kGaAsPair + "length=1m").Fit(), Open(kGaAsPair + "length=1m").Fit());
  EXPECT_NE(Open(kGaAsPair).Table(), Open(kLowCoupling).Table());
}

}  // namespace
}  // namespace sdastrip::test
