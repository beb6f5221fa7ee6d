#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "sda/numerics/root_scan.h"
#include "sda/numerics/waveform.h"
#include "tests/support/lines.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

// Without dispersion each mode is half the pulse, delayed: the report's equation 3.15.
void ExpectTwoDelayedHalves(const Workspace& workspace, const std::string& shape,
                            const Waveform& pulse, double length, double tolerance) {
  const std::string words = kGaAsPair + Format("dispersion=false length={} ", length);
  const std::vector<Mode> modes = ModesOf(words, 1e9);
  const cli::ChildResult run = workspace.Shell("sdastrip pulse --format csv " + words + shape);
  ASSERT_THAT(run.output, testing::StartsWith("t,v1,v2,isolated,undistorted\n")) << run.messages;
  const std::vector<std::vector<double>> columns = ParseCsv(run.output);
  double largest = 0.0;
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    const auto half = [&](int mode) {
      return pulse.At(columns[0][row] -
                      length * std::sqrt(modes[mode].permittivity.real()) / kLightSpeed) /
             2.0;
    };
    ASSERT_NEAR(columns[1][row], half(0) + half(1), tolerance) << shape;
    ASSERT_NEAR(columns[2][row], half(0) - half(1), tolerance) << shape;
    ASSERT_NEAR(columns[3][row], columns[4][row], 2.0 * tolerance) << shape;
    largest = std::max({largest, std::min(half(0), half(1)) + std::abs(half(0) - half(1))});
  }
  EXPECT_GT(largest, 0.49);
}

// Corners are resolved to a fortieth of an edge.
TEST(PulseVerb, EveryShapeArrivesAsTwoModesAndNothingWrapsRound) {
  const Workspace workspace;
  ExpectTwoDelayedHalves(workspace, "--gaussian 30ps", GaussianPulse(30e-12, 0.0), 0.1, 1e-4);
  ExpectTwoDelayedHalves(workspace, "--gaussian 30ps", GaussianPulse(30e-12, 0.0), 8.0, 1e-4);
  ExpectTwoDelayedHalves(workspace, "--trapezoidal 200ps --rise 50ps",
                         TrapezoidalPulse(200e-12, 50e-12), 0.1, 3e-3);
  ExpectTwoDelayedHalves(workspace, "--rectangular 1ns", TrapezoidalPulse(1e-9, 20e-12), 0.1, 3e-3);
  workspace.Write("step.csv", "time (ps),volts\n100,0\n200,1\n");
  ExpectTwoDelayedHalves(workspace, "--sampled step.csv", {{100e-12, 200e-12}, {0.0, 1.0}}, 0.1,
                         3e-3);
}

// Section 3.3: with equal speeds, unequal loss alone couples the lines.
TEST(PulseVerb, UnequalAttenuationCouplesLinesOfEqualSpeed) {
  const std::string words =
      "w=0.6m,0.6m s=1.2m h=0.4003m,0.1997m er=9.7,2.2 dispersion=false causal=false length=0.5 ";
  const auto sense = [&](const std::string& loss) {
    const Json answer = Workspace().Ask("pulse --gaussian 30ps " + words + loss);
    return std::abs(LargestExcursion({answer["t"], answer["v2"]}, 0.0).value);
  };
  EXPECT_LT(sense("tand=0,0"), 5e-4);
  EXPECT_GT(sense("tand=0,0.02"), 1e-2);
}

TEST(DesignVerb, MeetsAnImpedance) {
  const Workspace workspace;
  // From the reference file, these are the impedances at w = 0.6 mm.
  EXPECT_NEAR(workspace
                  .Ask("design impedance h=0.6m er=9.7 --vary w --target 49.53082466")["solutions"]
                                                                                      [0]["value"]
                  .get<double>(),
              0.6e-3, 1e-8);
  const std::string pair = "design impedance " + kGaAsPair + "w=1m,1m --vary w ";
  EXPECT_NEAR(workspace.Ask(pair + "--target 76.76525828 --differential")["solutions"][0]["value"]
                  .get<double>(),
              0.6e-3, 1e-8);
  EXPECT_NEAR(
      workspace.Ask(pair + "--target 25.0209585 --common")["solutions"][0]["value"].get<double>(),
      0.6e-3, 1e-8);
  EXPECT_TRUE(workspace.Ask(pair + "--target 5000", 1)["solutions"].empty());
}

// Far from the others, a pair in a bus is the pair alone.
TEST(DesignVerb, TakesAPairOutOfABus) {
  const std::string command =
      "design impedance w=1m n=4 h=0.6m er=12.2 --vary w --range 0.3m:1m --target 76.76525828 "
      "--differential ";
  for (const std::string more : {"s=60m,0.6m,60m", "s=60m,60m,0.6m --pair 3,4"})
    EXPECT_NEAR(Workspace().Ask(command + more)["solutions"][0]["value"].get<double>(), 0.6e-3,
                1e-8);
}

TEST(DesignVerb, PrintsTheValueReached) {
  const std::string command = "design zero-coupling " + kLowCoupling + "--vary h2 --against h1 ";
  const double reached = Workspace().Ask(command)["solutions"][0]["split_percent"];
  ASSERT_NE(reached, 0.0);
  EXPECT_NEAR(
      ParseCsv(Workspace().Shell("sdastrip " + command + "--format csv").output).at(3).at(0) /
          reached,
      1.0, 1e-9);
}

TEST(DesignVerb, FindsTheHeightWithTheLeastCrosstalk) {
  const Workspace workspace;
  const Json best =
      workspace.Ask("design zero-coupling " + kLowCoupling +
                    "length=250m --vary h2 --against h1 --gaussian 30ps")["solutions"][0];
  for (const double change : {-3e-6, 3e-6, -0.28e-3}) {
    const double height = best["value"].get<double>() + change;
    const Json other = workspace.Ask("pulse " + kLowCoupling +
                                     Format("length=250m h={},{}", 0.6e-3 - height, height));
    EXPECT_GT(100.0 * std::abs(LargestExcursion({other["t"], other["v2"]}, 0.0).value),
              best["crosstalk_percent"].get<double>());
  }
}

TEST(DesignVerb, SaysWhenEveryValueWorks) {
  EXPECT_THAT(Workspace()
                  .Shell("sdastrip design zero-coupling w=1m,1m s=1m h=1m er=4 er_above=4 "
                         "cover=true --vary h_above")
                  .messages,
              testing::HasSubstr("every value of h_above"));
}

TEST(DesignSearch, FindsClosePairsOfRootsAndIgnoresJumps) {
  const Objective objective = [](double x) { return x > 4.5 ? -1.0 : Square(x - 2.4) - 1e-4; };
  EXPECT_THAT(
      FindRoots(objective, {1.0, 2.0, 3.0, 4.0, 5.0}, 1e-6, 1).value().roots,
      testing::ElementsAre(testing::DoubleNear(2.39, 1e-7), testing::DoubleNear(2.41, 1e-7)));
  EXPECT_THAT(FindRoots(objective, {3.0, 4.0, 5.0}, 1e-6, 1).value().jumps,
              testing::ElementsAre(testing::DoubleNear(4.5, 1e-3)));
}

}  // namespace
}  // namespace sdastrip::test
