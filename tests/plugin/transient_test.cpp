#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

class Transient : public testing::TestWithParam<Host> {};

TEST_P(Transient, MatchesTheReferencePulses) {
  EXPECT_LT(ErrorAgainstFile({kGaAsPair + "length=100m fmax=40g"}, "gaas_pair", GetParam()), 1e-3);
  EXPECT_LT(ErrorAgainstFile({kGaAsPair + "length=100m"}, "gaas_pair", GetParam()), 1e-3);
  EXPECT_LT(ErrorAgainstFile({kLowCoupling + "length=250m fmax=40g"}, "low_coupling", GetParam()),
            1e-3);
  EXPECT_LT(ErrorAgainstFile({kLowCoupling + "length=250m"}, "low_coupling", GetParam()), 1e-3);
  EXPECT_LT(ErrorAgainstFile({kThreeStrips + "length=100m fmax=40g", 20.0, 200.0}, "three_strips",
                             GetParam()),
            2e-3);
  EXPECT_LT(
      ErrorAgainstFile({kThreeStrips + "length=100m", 20.0, 200.0}, "three_strips", GetParam()),
      2e-3);
}

TEST_P(Transient, StartsFlatFromItsOperatingPoint) {
  const Outcome run = RunCircuit(
      Bench{kGaAsPair + "length=100m", 20.0, 200.0}.Cards() + "V1 source 0 3.3\n.tran 1p 3n\n",
      GetParam());
  EXPECT_NEAR(run["far1"].values.front(), 3.0, 1e-6);
  EXPECT_LT(std::abs(LargestExcursion(run["far1"], run["far1"].values.front()).value), 1e-8);
  EXPECT_LT(std::abs(LargestExcursion(run["far2"], 0.0).value), 1e-8);
}

TEST_P(Transient, ReportsItsBandOnceAndWarnsOnceOfSignalAboveIt) {
  const std::string cards = Bench{kGaAsPair + "length=20m"}.Cards() +
                            "A2 [near1 near2] 0 [far1 far2] 0 line\n.tran 1p 1n\n";
  const Outcome slow = RunCircuit(cards + kGaussianSource, GetParam());
  EXPECT_EQ(CountOf(slow.log, "band fmax = "), 1);
  EXPECT_EQ(CountOf(slow.log, "warning"), 0) << slow.log;
  EXPECT_EQ(
      CountOf(RunCircuit(cards + "V1 source 0 pulse(0 1 0.1n 2p 2p 0.2n 0.4n)\n", GetParam()).log,
              "above the band"),
      1);
}

INSTANTIATE_TEST_SUITE_P(Hosts, Transient, testing::Values(Host::kExecutable, Host::kLibrary));

class ReportSubstrate : public testing::TestWithParam<std::tuple<double, double>> {};

TEST_P(ReportSubstrate, IsWithinMillivoltsOfTheExactAnswer) {
  const std::string words = Format("w=0.6m,0.6m s=0.6m h=0.6m er={} length={}",
                                   std::get<0>(GetParam()), std::get<1>(GetParam()));
  for (const std::string band : {" fmax=40g", ""}) {
    EXPECT_LT(Bench{words + band}.PulseError(), 1e-3) << band;
    EXPECT_LT((Bench{words + band, 20.0, 200.0}.PulseError()), 3e-3) << band;
  }
}

INSTANTIATE_TEST_SUITE_P(Lengths, ReportSubstrate,
                         testing::Combine(testing::Values(2.2, 6.8, 9.7, 12.2),
                                          testing::Values(1e-3, 0.03, 0.25)));

// Each case ends the far pins of a line that is driven through a diode, so that it rings freely.
class Ringing : public testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(Ringing, DoesNotGrowInAThousandRoundTrips) {
  const auto& [words, ends] = GetParam();
  const Outcome run = RunCircuit(
      "A1 [near1 near2] 0 [far1 far2] 0 line\n" + ModelCard(words + " length=5m") + ends +
      "I1 0 near1 pwl(0 0 10p 0 11p 20m 30p 20m 31p -20m 50p -20m 51p 0)\n"
      "R1 near1 0 1g\nR2 near2 0 1g\n.model d d\n.tran 2p 110n\n");
  const Waveform near = run["near1"];
  double early = 0.0;
  double late = 0.0;
  for (std::size_t index = 0; index < near.times.size(); ++index) {
    double& peak = near.times[index] < 30e-9 ? early : late;
    peak = std::max(peak, std::abs(near.values[index]));
  }
  EXPECT_GT(early, 0.3);
  // A pure delay loses nothing, and its two modes meet a little better on some passes than others.
  EXPECT_LT(late, 1.001 * early);
}

INSTANTIATE_TEST_SUITE_P(Ends, Ringing,
                         testing::Combine(testing::Values(kGaAsPair, kGaAsPair + "dispersion=false",
                                                          "w=0.3m,0.9m s=0.25m h=0.635m er=9.8"),
                                          testing::Values("", "V2 far1 0 0\nV3 far2 0 0\n",
                                                          "C1 far1 0 1p\nL1 far2 0 1n\n",
                                                          "D1 far1 0 d\nD2 0 far2 d\n")));

TEST(Steps, AShortLineDoesNotHoldTheStepToItsDelay) {
  for (const std::string kind : {"", " dispersion=false"}) {
    const Outcome run = RunCircuit(Bench{kGaAsPair + "length=1m" + kind}.Cards() +
                                   "V1 source 0 pulse(0 1 0 10n 10n 490n 1u)\n.tran 10n 10u\n");
    // Steps of one delay would number a million.
    EXPECT_LT(run["far1"].times.size(), 4000U);
    EXPECT_NEAR(run["far1"].At(9.005e-6), 0.25, 2e-3);
    EXPECT_NEAR(run["far1"].At(9.3e-6), 0.5, 1e-6);
  }
}

TEST(Steps, ACoarsePrintStepDoesNotSkipAnArrivingPulse) {
  const Bench bench{kGaAsPair + "length=100m fmax=40g"};
  const Outcome run =
      RunCircuit(bench.Cards() + "V1 source 0 pwl(0 0 0.1n 0 0.2n 1 0.3n 0)\n.tran 1n 50n\n");
  EXPECT_LT(bench.ErrorOf(run, {{0.0, 0.1e-9, 0.2e-9, 0.3e-9}, {0.0, 0.0, 1.0, 0.0}}), 8e-3);
  EXPECT_GT(LargestExcursion(run["far1"], 0.0).value, 0.2);
  EXPECT_LT(run["far1"].times.size(), 4000U);
}

TEST(PureDelay, KeepsAnEdgeOfAnySharpness) {
  const std::string words = "w=0.2m h=0.3m er=4 h_above=0.3m er_above=4 cover=true length=100m";
  const double impedance = ModesOf(words, 1e9).front().impedance.real();
  const Outcome run = RunCircuit(Bench{words, impedance, impedance}.Cards() +
                                 "V1 source 0 pwl(0 0 0.1n 0 0.1001n 1)\n.tran 20p 2n\n");
  const double arrival = 0.1e-9 + 0.2 / kLightSpeed;
  EXPECT_NEAR(run["far1"].At(arrival - 0.01e-12), 0.0, 1e-3);
  EXPECT_NEAR(run["far1"].At(arrival + 0.05e-12), 0.25, 1e-3);
  EXPECT_NEAR(run["far1"].At(arrival + 0.11e-12), 0.5, 1e-3);
  EXPECT_THAT(run.log, HasSubstr("pure delay"));
}

// ngspice's own line, with the same nonlinear ends, bias and rejected steps.
TEST(PureDelay, MatchesTheIdealLineBetweenNonlinearEnds) {
  const std::string words = "w=0.6m h=0.6m er=9.7 dispersion=false length=50m";
  const Mode mode = ModesOf(words, 1e9).front();
  const std::string ends =
      "V1 source 0 pulse(0.4 3 0.1n 0.1n 0.1n 1n 3n)\nR1 source near 15\nD1 far 0 d\nC1 far 0 "
      "1p\nR2 far 0 1k\n"
      ".model d d(rs=20)\n.options reltol=1e-4\n.tran 1p 6n\n";
  const Outcome ours = RunCircuit("A1 [near] 0 [far] 0 line\n" + ModelCard(words) + ends);
  const Outcome ideal =
      RunCircuit(Format("T1 near 0 far 0 z0={} td={}\n", mode.impedance.real(),
                        0.05 * std::sqrt(mode.permittivity.real()) / kLightSpeed) +
                 ends);
  EXPECT_LT(LargestDifference(ours["far"], ideal["far"]), 2e-3);
  EXPECT_GT(ours["far"].values.front(), 0.3);
}

TEST(InitialConditions, WithUicTheLineStartsEmptyOrAsChargedAsItsEnds) {
  const std::string line = "A1 [near] 0 [far] 0 line\n" +
                           ModelCard("w=0.6m h=0.6m er=9.7 length=100m") + ".tran 1p 2n uic\n";
  const Outcome empty = RunCircuit(line + "V1 source 0 1\nR1 source near 49.5\nR2 far 0 49.5\n");
  EXPECT_NEAR(empty["far"].At(0.4e-9), 0.0, 1e-3);
  EXPECT_NEAR(empty["far"].At(1.9e-9), 0.5, 5e-3);
  const Outcome charged =
      RunCircuit(line + "R1 near 0 49.5\nR2 far 0 1g\n.ic v(near)=2 v(far)=2\n");
  EXPECT_NEAR(charged["far"].At(0.4e-9), 2.0, 1e-3);
  EXPECT_NEAR(charged["near"].At(0.5e-9), 1.0, 5e-3);
}

}  // namespace
}  // namespace sdastrip::test
