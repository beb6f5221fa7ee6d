#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

class Messages : public testing::TestWithParam<Host> {
 protected:
  // Two models with the same words, side by side.
  static std::string TwoModels(const std::string& words, const std::string& pins) {
    return Format("A1 [{0}] 0 [{0}] 0 line\nA2 [{0}] 0 [{0}] 0 twin\n", pins) + ModelCard(words) +
           ".model twin" + ModelCard(words).substr(11);
  }
};

TEST_P(Messages, SignalAboveTheBandIsReportedHoweverTheRunEnds) {
  const std::string cards = Bench{"w=0.6m h=0.6m er=12.2 length=100m fmax=1g"}.Cards() +
                            "V1 source 0 pulse(0 1 0.1n 10p 10p 100p 1)\n";
  for (const std::string ending :
       {".tran 1p 0.5n\n", ".control\nstop when time > 2n\ntran 1p 3n\n.endc\n",
        ".control\nstop when time > 0.5n\ntran 1p 3n\n.endc\n",
        ".control\nstop when time > 0.5n\ntran 1p 3n\nquit\n.endc\n",
        ".control\nstop when time > 0.5n\ntran 1p 3n\nreset\n.endc\n",
        ".control\nstop when time > 0.5n\ntran 1p 3n\ndelete all\nop\n.endc\n",
        "B2 x 0 v=sqrt(0.5n-time)\nR9 x 0 1\n.tran 1p 3n\n"}) {
    EXPECT_EQ(CountOf(RunCircuit(cards + ending, GetParam()).log, "above the band of 1 GHz"), 1)
        << ending;
  }
}

TEST_P(Messages, EachModelGivesItsOwn) {
  const std::string active =
      "w=27.6u,57.9u s=10.3u h=67u,41u,22u er=6.5,3.11,3.24 mur=1,1,2.48 h_above=119u,3.2u "
      "er_above=3.95,1 tand_above=0.03,0 cover=true length=0.22m";
  const std::string log =
      RunCircuit(TwoModels(active, "a b") + "R1 a 0 1\nR2 b 0 1\n.ac dec 10 1g 30g\n", GetParam())
          .log;
  for (const std::string name : {"line", "twin"})
    EXPECT_EQ(CountOf(log, "model " + name + ": the modes alone"), 1) << log;
  const std::string slipped = TwoModels("w=0.6m h=0.6m er=9.7 length=10m fmax=1g offset=1m", "a") +
                              "V1 a 0 pulse(0 1 0.1n 10p)\n.tran 1p 0.3n\n";
  const std::string other_log = RunCircuit(slipped, GetParam()).log;
  EXPECT_EQ(CountOf(other_log, "[unused]"), 2) << other_log;
  EXPECT_EQ(CountOf(other_log, "[above_band]"), 2) << other_log;
}

TEST_P(Messages, AnErrorDoesNotHideTheWarningsBeforeIt) {
  const Outcome run = RunCircuit(
      "A1 [a] 0 [b] 0 line\nR1 a 0 1\n.op\n.model line sdastrip(length=1m w=[2cm] h=[1m] er=[4])\n",
      GetParam());
  EXPECT_THAT(run.log, testing::ContainsRegex(
                           "w = 2cm is read by ngspice as 2 m.*error: model line: w = 2 m"));
}

TEST_P(Messages, ManyCopiesOfOneCardAreCutShort) {
  std::string cards = ".subckt part a\nA1 [a] 0 [a] 0 line\n" +
                      ModelCard("w=1m h=1m er=4 length=1m offset=1m") + ".ends\nR1 a 0 1\n.op\n";
  for (int copy = 0; copy < 30; ++copy) cards += Format("X{} a part\n", copy);
  const std::string log = RunCircuit(cards, GetParam()).log;
  EXPECT_EQ(CountOf(log, "[unused]"), 10);
  EXPECT_EQ(CountOf(log, "further models of this name"), 1);
}

// Twiss: at one temperature, the ports of any passive circuit have Cy = 4 k T Re Y.
TEST_P(Messages, SpHasTheLinesNoiseAndWarnsOfNgspicesOwnFormula) {
  const std::string cards =
      "A1 [a x] 0 [y b] r line\nR1 x 0 30\nR2 y r 70\nR3 r 0 1k\n" +
      ModelCard(kBoardPair + "length=100m") +
      "V1 a 0 dc 0 ac 1 portnum 1 z0 50\nV2 b r dc 0 ac 0 portnum 2 z0 50\n.sp lin 3 9g 11g 1\n";
  const Outcome run = RunCircuit(cards, GetParam());
  for (const std::string entry : {"1_1", "1_2", "2_1", "2_2"}) {
    // Later releases write it to a file as a current.
    const bool is_current =
        std::ranges::count(run.Last().signals, "i(Cy_1_1)", &cli::Signal::name) > 0;
    EXPECT_LT(std::abs(run.Phasor(is_current ? Format("i(cy_{})", entry) : "cy_" + entry, 1) /
                           (4.0 * kBoltzmann * 300.15 * run.Phasor("y_" + entry, 1).real()) -
                       1.0),
              1e-5)
        << entry;
  }
  const std::string version = RunCircuit("R1 a 0 1\n.control\nversion\n.endc\n", GetParam()).log;
  const bool is_old = std::stoi(version.substr(version.find("ngspice-") + 8)) < 43;
  EXPECT_EQ(CountOf(run.log, "before release 43"), is_old ? 1 : 0);
}

INSTANTIATE_TEST_SUITE_P(Hosts, Messages, testing::Values(Host::kExecutable, Host::kLibrary));

}  // namespace
}  // namespace sdastrip::test
