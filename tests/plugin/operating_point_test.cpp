#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string kPerfectMetal = "w=0.35m h=0.2m er=4.4 tand=0.02 length=150m";
const std::string kIdealCable = "z0=50 delay=5n length=1";

// An ngspice that has no KLU ignores the option.
class OperatingPoint : public testing::TestWithParam<std::tuple<Host, std::string>> {
 protected:
  static Outcome Run(const std::string& cards) {
    return RunCircuit(std::get<1>(GetParam()) + cards, std::get<0>(GetParam()));
  }
};

TEST_P(OperatingPoint, AnInverterDrivesAnInverterWithoutAFallBack) {
  for (const std::string& words : {kPerfectMetal, kIdealCable}) {
    const Outcome run =
        Run(".model n nmos level=1 vto=0.6 kp=120u lambda=0.05\n"
            ".model p pmos level=1 vto=-0.6 kp=50u lambda=0.05\n"
            "Vd vdd 0 3.3\nVg g 0 pulse(0 3.3 1n 1n 1n 5n)\n"
            "Mn a g 0 0 n w=100u l=0.5u\nMp a g vdd vdd p w=240u l=0.5u\nA1 [a] 0 [b] 0 line\n"
            "Mn2 y b 0 0 n w=10u l=0.5u\nMp2 y b vdd vdd p w=24u l=0.5u\n.tran 50p 10n\n" +
            ModelCard(words));
    EXPECT_NEAR(run["b"].values.front(), 3.3, 1e-6);
    EXPECT_THAT(run.log, Not(HasSubstr("stepping")));
  }
}

TEST_P(OperatingPoint, ADividerOf100GigaohmsHolds) {
  for (const std::string& words :
       {kPerfectMetal, kIdealCable, std::string("l=250n c=100p r=1.3m length=1")}) {
    const std::string cards = "R1 s a 100g\nA1 [a] 0 [b] 0 line\nR2 b 0 100g\n" + ModelCard(words);
    EXPECT_NEAR(Run(cards + "V1 s 0 1\n.op\n").Value("b"), 0.5, 1e-6) << words;
    EXPECT_NEAR(Run(cards + "V1 s 0 1\n.tran 1 100\n").Value("b"), 0.5, 1e-4) << words;
    EXPECT_NEAR(Run(cards + "V1 s 0 ac 1\n.ac lin 1 1u 1u\n").Phasor("b", 0).real(), 0.5, 1e-4)
        << words;
  }
}

// Just above the impedance from which the host may take the line for a conductance.
TEST_P(OperatingPoint, ADividerHoldsWithATrackOfSomeMilliohms) {
  const Outcome run = Run("V1 s 0 1\nR1 s a 100g\nA1 [a] 0 [b] 0 line\nR2 b 0 100g\n.op\n" +
                          ModelCard("l=250n c=100p r=55m length=1"));
  EXPECT_NEAR(run.Value("b"), 0.5, 3e-4);
}

TEST_P(OperatingPoint, ADividerHoldsAcrossAChainAndALoopOfLines) {
  for (const std::string more : {"", "A4 [b] 0 [a] 0 line\n", "A4 [c] 0 [d] 0 line\n"}) {
    const std::string cards =
        "V1 s 0 1 ac 1\nR1 s a 100g\nA1 [a] 0 [c] 0 line\nA2 [c] 0 [d] 0 line\n"
        "A3 [d] 0 [b] 0 line\nR2 b 0 100g\n" +
        more + ModelCard(kIdealCable);
    EXPECT_NEAR(Run(cards + ".op\n").Value("b"), 0.5, 1e-6) << more;
    EXPECT_NEAR(Run(cards + "I1 0 a pwl(0 0 1 10p)\n.tran 10 2000\n").Value("b"), 1.0, 1e-3)
        << more;
    EXPECT_NEAR(Run(cards + ".ac lin 1 1u 1u\n").Phasor("b", 0).real(), 0.5, 1e-4) << more;
  }
}

TEST_P(OperatingPoint, APairWithAFloatingLoadIsHeld) {
  const Outcome run =
      Run("V1 s 0 5\nR1 s a 50\nR2 c 0 50\nR3 b d 100\nA1 [a c] 0 [b d] r line\n.op\n" +
          ModelCard("w=0.3m,0.3m s=0.2m h=0.2m er=4.3 length=50m"));
  EXPECT_NEAR(run.Value("r"), 0.0, 1e-6);
  EXPECT_NEAR(run.Value("b"), 3.75, 1e-5);
}

TEST_P(OperatingPoint, LinesInParallelShareTheirCurrent) {
  const Outcome run = Run(
      "V1 s 0 1\nV2 s a 0\nV3 s c 0\nA1 [a] 0 [b] 0 line\nA2 [c] 0 [b] 0 line\nR1 b 0 50\n.op\n" +
      ModelCard(kIdealCable));
  EXPECT_NEAR(run.Value("i(v2)"), 0.01, 1e-8);
  EXPECT_NEAR(run.Value("i(v3)"), 0.01, 1e-8);
}

TEST_P(OperatingPoint, AFloatingSideIsHeldAndSaysSo) {
  const std::string cards =
      "R1 s a 50\nA1 [a] 0 [b] r line\nR2 b r 50\nD1 r b d\n.model d d\n" + ModelCard(kIdealCable);
  const Outcome run = Run(cards + "V1 s 0 pwl(0 1 1n 2)\n.tran 20p 10n\n");
  EXPECT_NEAR(run["v(b,r)"].At(4e-9), 0.5, 1e-5);
  EXPECT_NEAR(run["v(b,r)"].At(9e-9), 1.0, 1e-5);
  EXPECT_NEAR(run["r"].At(9e-9), 0.0, 1e-6);
  EXPECT_THAT(run.log, testing::AllOf(HasSubstr("no DC path"), Not(HasSubstr("singular"))));
  EXPECT_NEAR(std::abs(Run(cards + "V1 s 0 1 ac 1\n.ac lin 1 1meg 1meg\n").Phasor("v(b,r)", 0)),
              0.5, 1e-5);
}

// The path is found although nothing drives a current through it at first.
TEST_P(OperatingPoint, AReferenceWithAWeakPathIsNotHeld) {
  const std::string cards =
      "V1 a 0 1\nA1 [a] 0 [b] r line\nR2 b r 50\nR3 r lift 10g\n" + ModelCard(kIdealCable);
  const Outcome run = Run(cards + "V2 lift 0 pwl(0 0 1u 0.01)\n.tran 0.1u 2u\n");
  EXPECT_NEAR(run.Value("r"), 0.01, 1e-5);
  EXPECT_THAT(run.log, Not(HasSubstr("no DC path")));
}

TEST_P(OperatingPoint, ASideThatFloatsOnlyAtDcFollowsItsCapacitor) {
  const Outcome run =
      Run("V1 a 0 1\nA1 [a] 0 [b] r line\nR2 b r 50\nC1 r lift 1p\n"
          "V2 lift 0 pwl(0 0 1n 1)\n.tran 10n 10u\n" +
          ModelCard(kIdealCable));
  EXPECT_NEAR(run.Value("r"), 1.0, 1e-3);
}

// Half a wavelength of lossless line repeats its load.
TEST_P(OperatingPoint, AcIsExactWhereOneModeIsHalfAWavelength) {
  const Outcome run = Run(Bench{"z0=80,40 delay=5n,4n length=1", 50.0, 150.0}.Cards() +
                          "V1 source 0 ac 1\n.ac lin 1 100meg 100meg\n");
  EXPECT_LT(std::abs(run.Phasor("far1", 0) + run.Phasor("far2", 0) + 0.75), 1e-6);
}

INSTANTIATE_TEST_SUITE_P(Solvers, OperatingPoint,
                         testing::Values(std::tuple(Host::kExecutable, ""),
                                         std::tuple(Host::kLibrary, ""),
                                         std::tuple(Host::kExecutable, ".option klu\n")));

}  // namespace
}  // namespace sdastrip::test
