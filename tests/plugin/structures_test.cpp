#include <gmock/gmock.h>

#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

class Structure : public testing::TestWithParam<std::string> {};

TEST_P(Structure, IsWithinMillivoltsOfTheExactAnswer) {
  EXPECT_LT(Bench{GetParam() + " fmax=40g"}.PulseError(), 2e-3);
  EXPECT_LT(Bench{GetParam()}.PulseError(), 2e-3);
}

TEST_P(Structure, DoesNotGrowWithOpenEnds) {
  const Bench bench{GetParam() + " length=10m", 1e9, 1e9};
  const Waveform near = RunCircuit(
      bench.Cards() +
      "V1 source 0 0\nI1 0 near1 pwl(0 0 1p 20m 30p 20m 31p -20m 60p -20m 61p 0)\n.tran 2p 80n\n")
      ["near1"];
  const auto middle = near.values.begin() + std::ssize(near.values) / 2;
  const double early = *std::max_element(near.values.begin(), middle);
  EXPECT_GT(early, 0.1);
  EXPECT_LT(*std::max_element(middle, near.values.end()), 1.02 * early);
}

INSTANTIATE_TEST_SUITE_P(
    Kinds, Structure,
    testing::Values(
        "w=0.3m,0.9m s=0.25m h=0.635m er=9.8 length=100m",
        "w=0.6m,0.600001m s=0.6m h=0.6m er=12.2 length=100m",
        "w=0.6m,0.61m s=1.2m h=0.4m,0.2m er=9.7,2.2 length=100m",
        "w=0.3m,0.4m s=20m h=0.2m er=4 length=100m",
        "w=0.2m,0.5m,0.3m,0.4m,0.25m s=0.2m,0.3m,0.15m,0.4m h=0.3m er=4.4 length=100m",
        "w=0.2m n=3 s=0.2m h=0.3m er=4 h_above=0.3m er_above=4 cover=true length=100m",
        "w=0.2m,0.3m,0.2m s=0.2m,0.1m h=0.2m er=4.2 tand=0.02 h_above=0.25m er_above=3.9 "
        "tand_above=0.01 cover=true length=100m",
        "w=0.12m,0.12m s=0.15m h=0.15m er=4.4 tand=0.02 h_above=0.15m er_above=3.38 "
        "tand_above=0.01 t=17u cover=true length=100m",
        "w=0.3m h=0.3m er=2.2 h_above=0.7m er_above=6 cover=true length=100m",
        "kind=cpw w=0.35m s=0.15m h=0.2m er=4.4 tand=0.02 t=35u length=100m",
        "kind=cpw w=1.7m s=0.5m h=1.55m er=4.421 tand=0.0167 t=50u length=100m",
        "w=0.3m n=16 s=0.3m h=0.2m er=3.5 length=30m",
        "w=0.6m,0.6m s=0.6m h=0.6m er=9.7 h_above=0.6m er_above=1 cover=true box=2.4m length=50m",
        "w=0.3m,0.3m s=0.2m h=0.1m,0.1m er=4,6 mur=1,3 length=50m",
        "w=0.3m,0.3m,0.3m s=0.1m h=0.1m er=3.4 ground=false length=50m",
        "kind=cpw w=0.2m s=0.1m h=0.635m er=9.8 ground=false length=50m",
        "kind=cpw w=0.05m s=0.03m ground=false er_open_below=12.9 length=20m"));

TEST(Slotline, WithACausalImpedanceItsTransientFollowsAc) {
  const std::string slot = "kind=slot s=0.2m h=0.635m er=9.8 ground=false length=20m ";
  const std::string strips =
      "w=0.2m,0.5m s=2m h=1.5m er=4.4 tand=0.02 t=35u ground=false length=9m ";
  EXPECT_THAT(MessagesOf(Open(slot).FitDiagnostics()),
              testing::Contains(testing::HasSubstr("fz makes it causal")));
  for (const std::string& line : {slot, strips}) {
    const Bench causal{line + "fmax=30g fz=10g"};
    const Outcome run = RunCircuit(
        causal.Cards() + "B1 source 0 v=exp(-ln(2)*((time-300p)/50p)^2)\n.tran 1p 1.5n\n");
    EXPECT_LT(causal.ErrorOf(run, GaussianPulse(50e-12, 300e-12)), line == slot ? 3.3e-3 : 1e-3);
    for (const double frequency : {1e9, 10e9, 20e9}) {
      const Mode own = DescribeModes(PointOf(line, frequency)).front();
      const Mode held = DescribeModes(PointOf(causal.words, frequency)).front();
      EXPECT_LT(std::abs(held.propagation / own.propagation - 1.0), 1e-4);
      EXPECT_NEAR(
          held.impedance.real() / DescribeModes(PointOf(line, 10e9)).front().impedance.real(), 1.0,
          frequency == 10e9 ? 1e-9 : 0.015);
    }
  }
}

TEST(CausalImpedance, EndsWhereTheLineWithoutLossDoesAndSaysSo) {
  const std::string line =
      "kind=cpw s=24.206u w=150.29u h=252.7u,28.728u,292.6u er=4,6.33,10 "
      "tand=0.02,0.02,0.02 ground=false box=2.4065m ";
  const auto is_told = testing::Contains(testing::HasSubstr("fz needs the same line without loss"));
  LineSource causal = Open(line + "fz=1g");
  const double end = causal.Table()->frequencies.back();
  ASSERT_LT(1.01 * end, Open(line).Table()->frequencies.back());
  EXPECT_THAT(MessagesOf(causal.RangeDiagnostics(0.0, 1.01 * end)), is_told);
  for (const double share : {0.9, 1.03}) {
    Diagnostics diagnostics;
    causal.Solve({share * end}, diagnostics);
    EXPECT_EQ(testing::Value(MessagesOf(diagnostics), is_told), share > 1.0);
  }
}

TEST(Slotline, IsAWireAtDcAndSaysSo) {
  const std::string cards =
      Bench{"kind=slot s=0.2m h=0.635m er=9.8 ground=false length=20m"}.Cards();
  EXPECT_NEAR(RunCircuit(cards + "V1 source 0 1\n.op\n").Value("far1"), 0.5, 1e-6);
  const Outcome run = RunCircuit(cards + kGaussianSource + ".tran 1p 1n\n");
  EXPECT_THAT(run.log, testing::HasSubstr("a slotline has no DC limit"));
  EXPECT_GT(LargestExcursion(run["far1"], 0.0).value, 0.3);
}

TEST(Validity, ModesThatAreNotPassiveAreReportedOnce) {
  const std::string line =
      "w=27.6u,57.9u s=10.3u h=67u,41u,22u er=6.5,3.11,3.24 mur=1,1,2.48 h_above=119u,3.2u "
      "er_above=3.95,1 tand_above=0.03,0 cover=true length=0.22m";
  EXPECT_EQ(CountOf(RunCircuit(Bench{line}.Cards() + "V1 source 0 ac 1\n.ac dec 10 1g 30g\n").log,
                    "show gain"),
            1);
  EXPECT_EQ(CountOf(Workspace().Shell("sdastrip export touchstone " + line).messages, "show gain"),
            1);
}

TEST(Validity, LeaksAndHigherModesAreReportedWithTheirFrequency) {
  const std::string source = "V1 source 0 ac 1\n.ac lin 3 1g ";
  const std::string magnetic =
      Bench{"w=0.6m,0.6m s=0.4m h=0.2m,0.4m er=4,6 mur=1,3 length=10m"}.Cards() + source;
  EXPECT_THAT(RunCircuit(magnetic + "60g\n").log,
              testing::ContainsRegex("leaks .* from 56\\.[0-9]* GHz"));
  EXPECT_THAT(RunCircuit(Bench{kLowCoupling + "length=10m fmax=60g"}.Cards() +
                         "V1 source 0 pulse(0 1 0.1n 3p)\n.tran 1p 0.4n\n")
                  .log,
              testing::ContainsRegex("higher mode starts at 49\\.[0-9]* GHz"));
  EXPECT_EQ(CountOf(RunCircuit(magnetic + "20g\n").log, "sdastrip: warning"), 0);
}

}  // namespace
}  // namespace sdastrip::test
