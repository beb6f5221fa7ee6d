#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;

class Analyses : public testing::TestWithParam<Host> {
 protected:
  static Outcome Simulate(const std::string& cards) { return RunCircuit(cards, GetParam()); }

  const std::string divider_ =
      Bench{kGaAsPair + "length=100m", 50.0, 150.0}.Cards() + "V1 source 0 dc 2 ac 1\n";
};

// The textbook line between 50 ohm ends: its reflection and its transmission.
std::pair<Complex, Complex> Textbook(const Mode& mode, double length) {
  const Complex ratio = mode.impedance / 50.0;
  const Complex angle = mode.propagation * length;
  const Complex denominator = 2.0 * std::cosh(angle) + (ratio + 1.0 / ratio) * std::sinh(angle);
  return {(ratio - 1.0 / ratio) * std::sinh(angle) / denominator, 2.0 / denominator};
}

TEST_P(Analyses, OperatingPointSweepAndTransferFunctionSeeAWire) {
  const Outcome point = Simulate(divider_ + ".op\n");
  EXPECT_NEAR(point.Value("far1"), 1.5, 1e-6);
  EXPECT_NEAR(point.Value("far2"), 0.0, 1e-12);
  EXPECT_NEAR(Simulate(divider_ + ".dc v1 -4 4 1\n")["far1"].At(-3.0), -2.25, 1e-6);
  const Outcome after_others = Simulate(divider_ +
                                        ".control\nac lin 1 1g 1g\ntran 1p 0.1n\ntf v(far1) "
                                        "v1\nprint transfer_function\nquit\n.endc\n");
  EXPECT_THAT(after_others.Printed("transfer_function"), ElementsAre(DoubleNear(0.75, 1e-6)));
}

TEST_P(Analyses, AcMatchesEvenAndOddTextbookLines) {
  const Outcome run = Simulate(Bench{kGaAsPair + "length=250m"}.Cards() +
                               "V1 source 0 ac 1\n.ac lin 60 0.5g 30g\n");
  for (std::size_t point = 0; point < 60; ++point) {
    const std::vector<Mode> modes = ModesOf(kGaAsPair, 0.5e9 * static_cast<double>(point + 1));
    const auto [even_back, even_through] = Textbook(modes[0], 0.25);
    const auto [odd_back, odd_through] = Textbook(modes[1], 0.25);
    EXPECT_LT(std::abs(run.Phasor("far1", point) - (even_through + odd_through) / 4.0), 4.5e-6);
    EXPECT_LT(std::abs(run.Phasor("far2", point) - (even_through - odd_through) / 4.0), 4.5e-6);
    EXPECT_LT(std::abs(run.Phasor("near2", point) - (even_back - odd_back) / 4.0), 4.5e-6);
  }
}

TEST_P(Analyses, ScatteringParametersMatchTheTextbookLine) {
  const std::string words = "w=0.2m h=0.6m er=9.7 ";
  const Outcome run = Simulate(
      "A1 [a] 0 [b] 0 line\n" + ModelCard(words + "length=20m") +
      "V1 a 0 dc 0 ac 1 portnum 1 z0 50\nV2 b 0 dc 0 ac 0 portnum 2 z0 50\n.sp lin 3 5g 15g\n");
  const auto [back, through] = Textbook(ModesOf(words, 10e9).front(), 0.02);
  EXPECT_LT(std::abs(run.Phasor("s_1_1", 1) - back), 4.5e-6);
  EXPECT_LT(std::abs(run.Phasor("s_2_1", 1) - through), 4.5e-6);
}

TEST_P(Analyses, ReferencesMayFloat) {
  const std::string model = ModelCard(kGaAsPair + "length=30m") + ".tran 1p 1n\n";
  const std::string pulse = "pulse(0.2 1 0.1n 50p 50p 0.2n)\n";
  const Outcome grounded =
      Simulate(model + "A1 [a 0] 0 [c d] 0 line\nR1 s a 50\nR2 c 0 50\nR3 d 0 50\nV1 s 0 " + pulse);
  const Outcome floating = Simulate(model +
                                    "A1 [a r] r [c d] q line\nR1 s a 50\nR2 c q 50\nR3 d q 50\nV2 "
                                    "r 0 sin(5 1 1g)\nR4 q 0 1k\nV1 s r " +
                                    pulse);
  EXPECT_GT(std::abs(LargestExcursion(grounded["d"], 0.0).value), 0.05);
  EXPECT_LT(LargestDifference(floating["v(d,q)"], grounded["d"]), 1e-4);
  EXPECT_LT(std::abs(LargestExcursion(floating["q"], 0.0).value), 1e-6);
}

TEST_P(Analyses, ManyInstancesInSubcircuitsMakeOneLongLine) {
  std::string cards =
      ".subckt piece a b len=1 gap=1\nA1 [a] 0 [b] 0 m\n"
      ".model m sdastrip(length={len} w=[{2*gap}] h=[0.6m] er=[9.7] dispersion=false)\n.ends\n";
  for (int piece = 0; piece < 40; ++piece)
    cards += Format("X{0} n{0} n{1} piece len={2}m gap=0.1m\n", piece, piece + 1, 1 + piece % 2);
  const Outcome run = Simulate(cards + "V1 s 0 ac 1\nR1 s n0 50\nR2 n40 0 50\n.ac lin 1 3g 3g\n");
  EXPECT_LT(
      std::abs(
          run.Phasor("n40", 0) -
          Textbook(ModesOf("w=0.2m h=0.6m er=9.7 dispersion=false", 3e9).front(), 0.06).second /
              2.0),
      1e-4);
}

TEST_P(Analyses, AltermodResetAndLoadingTwiceWork) {
  const std::string measure = "tran 1p 1.5n\nmeas tran arrival when v(far)=0.25\n";
  const Outcome run = Simulate(
      "A1 [near] 0 [far] 0 line\n" + ModelCard("w=1m h=1m er=1 length=100m") +
      "V1 s 0 pwl(0 0 20p 1)\nR1 s near 126.4\nR2 far 0 126.4\n.control\n" + measure + measure +
      "altermod line length=200m\n" + measure + "altermod @line[w] = [ 1m ]\nshowmod a1\nreset\n" +
      Format("codemodel '{}'\n", Plugin().string()) + measure + "quit\n.endc\n");
  const auto after = [](double length) {
    return DoubleNear(10e-12 + length / kLightSpeed, 0.1e-12);
  };
  EXPECT_THAT(run.Printed("arrival"), ElementsAre(after(0.1), after(0.1), after(0.2), after(0.1)));
}

TEST_P(Analyses, AltermodShortensAList) {
  const auto cards = [](const std::string& layers) {
    return Bench{"w=0.3m length=50m " + layers}.Cards() + "V1 source 0 ac 1\n.control\n";
  };
  const std::string measure = "ac lin 1 1g 1g\nlet size = mag(v(near1))\nprint size\n";
  const double of_two =
      Simulate(cards("h=0.1m,0.1m er=4,4") + measure + "quit\n.endc\n").Printed("size").at(0);
  EXPECT_THAT(Simulate(cards("h=0.1m,0.1m,0.1m er=4,4,4") + measure +
                       "altermod @line[h] = [ 0.1m 0.1m ]\naltermod @line[er] = [ 4 4 ]\n" +
                       measure + "quit\n.endc\n")
                  .Printed("size"),
              ElementsAre(testing::Gt(of_two + 0.02), DoubleNear(of_two, 1e-6)));
}

TEST_P(Analyses, FileServesForTableAndKeepsSpaces) {
  const Workspace workspace;
  workspace.Write("My Dir/.keep", "");
  ASSERT_EQ(
      workspace.Shell("sdastrip export table l=250n c=100p r=50 -o 'My Dir/My Line.json'").status,
      0);
  const Outcome run = RunCircuit(
      "A1 [a] 0 [b] 0 line\n.model line sdastrip(length=1 file=\"My Dir/My Line.json\")\n"
      "V1 a 0 1\nR1 b 0 150\n.op\n",
      GetParam(), workspace);
  EXPECT_NEAR(run.Value("b"), 0.75, 1e-9);
  EXPECT_THAT(run.log, testing::Not(HasSubstr("arning")));
  EXPECT_EQ(workspace.Ask("solve 'file=My Dir/My Line.json'")["points"][0]["R"][0][0], 50.0);
}

TEST_P(Analyses, AStoppedRunResumes) {
  const std::string cards =
      Bench{kGaAsPair + "length=100m"}.Cards() + kGaussianSource + ".control\n";
  const std::string measure = "meas tran peak max v(far2)\nquit\n.endc\n";
  const std::vector<double> whole = Simulate(cards + "tran 1p 1.5n\n" + measure).Printed("peak");
  EXPECT_THAT(Simulate(cards + "stop after 500\ntran 1p 1.5n\ndelete all\nresume\n" + measure)
                  .Printed("peak"),
              ElementsAre(DoubleNear(whole.at(0), 1e-5)));
}

TEST_P(Analyses, SensitivityLeavesTheCardAlone) {
  const Outcome run =
      Simulate(divider_ + ".control\nsens v(far1)\nprint v1\nop\nprint far1\nquit\n.endc\n");
  EXPECT_THAT(run.Printed("v1"), ElementsAre(DoubleNear(0.75, 1e-4)));
  EXPECT_THAT(run.Printed("far1"), ElementsAre(DoubleNear(1.5, 1e-5)));
}

TEST_P(Analyses, PoleZeroAndDistortionAreRefusedByName) {
  const Outcome poles = Simulate(divider_ + ".pz near1 0 far1 0 vol pz\n");
  EXPECT_TRUE(poles.failed);
  EXPECT_THAT(poles.log, HasSubstr("model line: .pz is not supported"));
  const Outcome distortion =
      Simulate(divider_ + "V2 x 0 distof1 1\nR9 x 0 1\n.disto dec 2 1meg 10meg\n");
  EXPECT_TRUE(distortion.failed);
  EXPECT_THAT(distortion.log, HasSubstr("model line: .disto is not supported"));
}

TEST_P(Analyses, ABadCardStopsTheAnalysisAndTheHostLivesOn) {
  const Outcome run =
      Simulate(divider_ +
               ".control\nop\naltermod line length=-1\nop\necho status = $sim_status\n"
               "altermod line length=1m\nop\nprint far1\nquit\n.endc\n");
  EXPECT_THAT(run.log, HasSubstr("model line: length = -1 m: must be 1 nm to 1 km"));
  EXPECT_THAT(run.Printed("status"), ElementsAre(1.0));
  EXPECT_THAT(run.Printed("far1"), ElementsAre(DoubleNear(1.5, 1e-5)));
}

TEST_P(Analyses, AFitThatIsRefusedStopsTheTransient) {
  const Outcome run =
      Simulate(Bench{kGaAsPair + "length=8 fmax=100g"}.Cards() + kGaussianSource + ".tran 1p 1n\n");
  EXPECT_TRUE(run.failed);
  EXPECT_EQ(CountOf(run.log, "model line: fmax = 100 GHz"), 1) << run.log;
}

INSTANTIATE_TEST_SUITE_P(Hosts, Analyses, testing::Values(Host::kExecutable, Host::kLibrary));

}  // namespace
}  // namespace sdastrip::test
