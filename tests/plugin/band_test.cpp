// Steady sines in a transient, against .ac, up to the band that the model reports.
#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"
#include "tests/support/random_lines.h"

namespace sdastrip::test {
namespace {

// In periods. ngspice is allowed only so few that the element must shorten them itself.
constexpr double kLargestStep = 1.0 / 20.0;

double SettlingTime(const PassiveFit& fit) {
  double longest = 0.0;
  for (const ChannelModel& channel : fit.channels)
    longest = std::max(longest, channel.delay + channel.spread);
  return 9.0 * longest;
}

// The largest difference at any port over the last two periods. The incident wave is 1 V.
double SineError(const Bench& bench, double frequency) {
  const std::string source = Format("V1 source 0 ac 2 sin(0 2 {})\n", frequency);
  const double stop = SettlingTime(*Open(bench.words).Fit()) + 30.0 / frequency;
  const Outcome phasors =
      RunCircuit(bench.Cards() + source + Format(".ac lin 1 {0} {0}\n", frequency));
  const Outcome run = RunCircuit(
      bench.Cards() + source +
      Format(".tran {0} {1} {2} {0}\n", kLargestStep / frequency, stop, stop - 2.0 / frequency));
  double largest = 0.0;
  for (const std::string& node : bench.Nodes()) {
    const Waveform wave = run[node];
    const Complex phasor = phasors.Phasor(node, 0);
    for (std::size_t point = 0; point < wave.times.size(); ++point) {
      const double exact =
          (phasor * std::polar(1.0, kTwoPi * frequency * wave.times[point])).imag();
      largest = std::max(largest, std::abs(wave.values[point] - exact));
    }
  }
  return largest;
}

// The card, and the least band that it must report.
class Band : public testing::TestWithParam<std::pair<std::string, double>> {};

TEST_P(Band, HoldsEverySineToOnePerCent) {
  const auto& [words, least] = GetParam();
  const double band = Open(words).Fit()->band;
  EXPECT_GE(band, least);
  for (const double share : {0.1, 0.55, 0.8, 1.0})
    EXPECT_LT(SineError({words}, share * band), 0.01) << share;
}

INSTANTIATE_TEST_SUITE_P(
    Lines, Band,
    testing::Values(
        std::pair(kGaAsPair + "length=100m fmax=40g", 20e9),
        std::pair(kGaAsPair + "length=100m fmax=20g", 20e9),
        std::pair(kGaAsPair + "length=100m", 14e9),
        std::pair(kLowCoupling + "length=250m fmax=40g", 20e9),
        std::pair(kThreeStrips + "length=100m fmax=40g", 40e9),
        std::pair(kBoardPair + "length=50m", 40e9),
        std::pair("w=0.52m t=35u h=0.254m er=3.66 tand=0.0037 length=50m fmax=30g", 30e9),
        // Radar lines on 5 and 10 mil of PTFE.
        std::pair("w=0.3m t=17u h=0.127m er=3 tand=0.001 length=20m fmax=77g", 77e9),
        std::pair("w=0.6m t=35u h=0.254m er=3 tand=0.001 length=20m fmax=77g", 77e9),
        std::pair("kind=cpw w=0.25m s=0.1m t=17u h=0.127m er=3 tand=0.001 length=20m fmax=77g",
                  77e9)));

TEST(BandOfFit, AMissedFmaxIsToldWithoutAWarning) {
  const std::string log = RunCircuit(Bench{kGaAsPair + "length=100m fmax=40g"}.Cards() +
                                     kGaussianSource + ".tran 1p 1n\n")
                              .log;
  EXPECT_THAT(log, testing::ContainsRegex("fmax = 40 GHz is not reached.* above 2[0-9] GHz"));
  EXPECT_EQ(CountOf(log, "warning"), 0) << log;
}

TEST(RandomLines, InNgspiceASineAtTheTopOfTheBandFollowsAc) {
  const Outcomes outcomes =
      ForRandomLines(14, Kinds::kAll, [](const RandomLine& random) -> std::string {
        LineSource line = Open(random.words);
        const double band = std::min(line.Fit()->band, 1e12);
        if (SettlingTime(*line.Fit()) * band > 1e4) return "too long to simulate";
        // Ends far from the line's impedance would need more time to settle.
        const double impedance =
            1.0 / WavesOf(line.Table()->At(band), band).admittance.diagonal().real().mean();
        EXPECT_LT(SineError({random.words, impedance, impedance}, band), 0.01);
        return "simulated";
      });
  EXPECT_GT(outcomes.Share({"simulated"}), 0.7);
}

}  // namespace
}  // namespace sdastrip::test
