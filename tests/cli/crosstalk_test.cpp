#include <gmock/gmock.h>

#include "cli/output/table.h"
#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

const std::string kStripline =
    "w=0.2m,0.2m s=0.2m h=0.3m er=4 h_above=0.3m er_above=4 cover=true length=100m ";

// The noise is a ten-thousandth of the swing or less. Mismatched ends make it ring at each corner.
TEST(CrosstalkOfLine, ResolvesASmallPeakUnderASlowEdge) {
  const std::string pair = "w=0.2m,0.2m s=0.2m h=0.2m er=4.4 ";
  for (const auto& [length, rise, source, load] :
       {std::tuple(0.01, 100e-9, 50.0, 50.0), {0.1, 10e-9, 50.0, 50.0}, {0.02, 30e-9, 15.0, 1e3}}) {
    const Bench bench{pair + Format("length={}", length), source, load};
    const Json victims = Workspace().Ask(Format("crosstalk {} --rise {} --source {} --load {}",
                                                bench.words, rise, source, load))["victims"];
    const Outcome run = RunCircuit(
        bench.Cards() + Format("V1 source 0 pwl(0 0 {} 1)\n.tran 4p {}\n", rise, rise + 10e-9));
    for (const Json& victim : victims) {
      EXPECT_NEAR(
          victim["peak"].get<double>() / std::abs(LargestExcursion(run[victim["node"]], 0.0).value),
          1.0, 0.015)
          << bench.words << victim["node"];
    }
  }
}

// Under an edge of a millisecond the near end is the plateau (R Cm + Lm / R) length / 4 rise.
TEST(CrosstalkOfLine, MatchesTheLumpedLimitUnderAVerySlowEdge) {
  const Json victims = Workspace().Ask(
      "crosstalk l=300n,3n,300n c=120p,-0.6p,120p length=10mm --rise 1ms")["victims"];
  EXPECT_NEAR(victims[0]["peak"].get<double>() / ((50.0 * 0.6e-12 + 3e-9 / 50.0) * 0.01 / 4e-3),
              1.0, 0.01);
}

// Between ends of sqrt(Ze Zo), a pair in one medium couples backward only, by (1 - sqrt(1 - k^2)) /
// k.
TEST(CrosstalkOfLine, MatchesTheIdealBackwardCoupler) {
  const std::vector<Mode> modes = ModesOf(kStripline, 1e9);
  const double even = std::sqrt(modes[0].impedance.real());
  const double odd = std::sqrt(modes[1].impedance.real());
  const Json victims =
      Workspace().Ask(Format("crosstalk {0} --rise 100ps --amplitude 3V --source {1} --load {1}",
                             kStripline, even * odd))["victims"];
  const double coupling = (even - odd) / (even + odd);
  ASSERT_EQ(victims[0]["node"], "near2");
  EXPECT_NEAR(victims[0]["peak"].get<double>(), 1.5 * coupling, 1e-4);
  EXPECT_NEAR(victims[0]["percent"].get<double>(), 100.0 * coupling, 1e-2);
  EXPECT_NEAR(victims[0]["db"].get<double>(), 20.0 * std::log10(coupling), 1e-2);
  EXPECT_LT(victims[1]["peak"].get<double>(), 1e-6);
}

TEST(CrosstalkOfLine, AgreesWithTheSameBenchAsADeck) {
  const Bench bench{kBoardPair + "w=0.2m n=3 length=50m", 20.0, 200.0};
  const Workspace workspace;
  workspace.Write("bench.cir",
                  "title\n" + bench.Cards() + "V1 source 0 pwl(0 1 0.1n 1 0.3n 2)\n.tran 2p 3n\n");
  const Json deck = workspace.Ask("crosstalk bench.cir --victim near2 far2")["victims"];
  const std::string line = "crosstalk " + bench.words + " --rise 0.2ns --source 20 --load 200 ";
  const Json bare = workspace.Ask(line)["victims"];
  const Json both = workspace.Ask(line + "--aggressor 1,3")["victims"];
  ASSERT_EQ(both.size(), 2U);
  for (const int end : {0, 1}) {
    EXPECT_NEAR(deck[end]["peak"].get<double>(), bare[end]["peak"].get<double>(), 1e-3);
    EXPECT_NEAR(deck[end]["time"].get<double>(), bare[end]["time"].get<double>() + 0.1e-9, 15e-12);
    EXPECT_NEAR(both[end]["peak"].get<double>(), 2.0 * bare[end]["peak"].get<double>(), 1e-9);
    EXPECT_NEAR(both[end]["peak"].get<double>(), bare[end]["worst_case"].get<double>(), 1e-9);
  }
}

TEST(CrosstalkOfLine, TheLimitSetsTheStatus) {
  const Workspace workspace;
  const Json over =
      workspace.Ask("crosstalk " + kStripline + "--limit 5% --sweep s=0.1m,1m --plot a.svg", 3);
  EXPECT_LT(over["victims"][0]["margin"].get<double>(), 0.0);
  EXPECT_NEAR(over["victims"][2]["margin"].get<double>() + over["victims"][2]["peak"].get<double>(),
              0.025, 1e-12);
  EXPECT_EQ(workspace.Ask("crosstalk " + kStripline + "--limit 100mV")["passed"], true);
}

TEST(CrosstalkInDeck, SweepsItsParametersAndItsCard) {
  const Workspace workspace;
  const std::string command = Format("crosstalk '{}' --victim QUIET_RX --limit 0.5 ",
                                     SourcePath("examples/cmos_neighbour.cir").string());
  const Json by_parameter = workspace.Ask(command + "--sweep gap=0.2mm,0.5mm", 3)["victims"];
  const Json by_card = workspace.Ask(command + "--sweep s=0.5mm --plot a.png")["victims"];
  EXPECT_EQ(by_parameter[0]["peak"], workspace.Ask(command, 3)["victims"][0]["peak"]);
  EXPECT_NEAR(by_parameter[1]["peak"].get<double>(), by_card[0]["peak"].get<double>(), 1e-4);
  EXPECT_LT(by_card[0]["peak"].get<double>(), 0.7 * by_parameter[0]["peak"].get<double>());
  EXPECT_THAT(workspace.Shell("sdastrip " + command + "--sweep gaps=1,2").messages,
              testing::HasSubstr("no such .param"));
}

TEST(CrosstalkInDeck, FindsAVictimThatTheDeckDoesNotSave) {
  const Workspace workspace;
  const std::string command =
      Format("crosstalk '{}' --victim ", SourcePath("examples/eight_line_bus.cir").string());
  EXPECT_GT(workspace.Ask(command + "'v(f1,f2)'")["victims"][0]["peak"].get<double>(), 0.01);
  const cli::ChildResult run = workspace.Shell("sdastrip " + command + "f44");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.messages, testing::HasSubstr("no node 'f44'"));
}

TEST(Csv, TextStaysText) {
  EXPECT_EQ(cli::AsCsv({{{"=a"}, {"b"}}, {{"+3v3", -1.0}, {"@x,\"y\"\nz", 2.0}}}),
            "'=a,b\n'+3v3,-1\n\"'@x,\"\"y\"\"?z\",2\n");
}

// The figures for CPL and the ladder are those measured with ngspice against the reference pulse.
TEST(CompareVerb, ConstantParametersMissTheDispersiveLine) {
  const Json answer =
      Workspace().Ask("compare " + kGaAsPair + "length=100m --sections 100 --freq 0 --plot a.svg");
  const Json& models = answer["models"];
  EXPECT_LT(models[0]["error"].get<double>(), 1e-3);
  EXPECT_NEAR(models[1]["error"].get<double>(), 0.138, 2e-3);
  EXPECT_NEAR(models[2]["error"].get<double>(), 0.094, 3e-3);
  EXPECT_NEAR(models[3]["error"].get<double>(), 0.138, 2e-3);
  EXPECT_EQ(models[3]["name"], "CPL");
  EXPECT_TRUE(answer["sections_needed"].is_null());
}

TEST(CompareVerb, TheVerdictAgreesWithTheLaddersThatRan) {
  const Json answer =
      Workspace().Ask("compare " + kGaAsPair + "length=10m fmax=40g --sections 7,8");
  EXPECT_GT(answer["models"][2]["error"].get<double>(), 0.01);
  EXPECT_LT(answer["models"][3]["error"].get<double>(), 0.01);
  EXPECT_EQ(answer["sections_needed"], 8);
}

TEST(CrosstalkOfLine, SaysWhenReflectionsOutlastItsWindow) {
  const std::string command =
      "sdastrip crosstalk " + kBoardPair + "length=20m --rise 1ns --load 1meg --source ";
  EXPECT_THAT(Workspace().Shell(command + "1").messages, testing::HasSubstr("[window]"));
  EXPECT_EQ(Workspace().Shell(command + "20").messages, "");
}

TEST(CompareVerb, TheSectionsThatItNamesDoMeetTheTolerance) {
  const std::string command = "compare " + kStripline + "--gaussian 200ps --tolerance 5mV ";
  const int needed = Workspace().Ask(command + "--sections 2")["sections_needed"];
  const Json models =
      Workspace().Ask(command + Format("--sections {},{}", needed - 2, needed + 1))["models"];
  EXPECT_GT(models[2]["error"].get<double>(), 5e-3);
  EXPECT_LT(models[3]["error"].get<double>(), 5e-3);
}

}  // namespace
}  // namespace sdastrip::test
