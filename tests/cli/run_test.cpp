#include <gmock/gmock.h>

#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class RunVerb : public testing::Test {
 protected:
  RunVerb() { workspace_.Write("Deck.cir", "title\n" + cards_ + ".tran 1p 0.5n\n.end\n"); }

  const std::string cards_ =
      Bench{kGaAsPair + "length=10m", 50.0, 150.0}.Cards() + "V1 source 0 dc 2 ac 1\n";
  Workspace workspace_;
};

TEST_F(RunVerb, WritesCsvAndARawFileThatNgspiceLoads) {
  ASSERT_EQ(workspace_
                .Shell("sdastrip run Deck.cir --probe far1 'v(source,near1)' -o a.csv; sdastrip "
                       "run Deck.cir -o a.raw")
                .status,
            0);
  EXPECT_THAT(workspace_.Read("a.csv"), StartsWith("time,v(far1),\"v(source,near1)\"\n"));
  const std::vector<std::vector<double>> columns = ParseCsv(workspace_.Read("a.csv"));
  EXPECT_DOUBLE_EQ(columns[0].back(), 0.5e-9);
  EXPECT_NEAR(columns[1].back(), 1.5, 1e-6);
  EXPECT_NEAR(columns[2].back(), 0.5, 1e-6);
  EXPECT_THAT(
      workspace_.Shell("printf 'load a.raw\\nprint v(far1)[7]\\nquit\\n' | ngspice -p").output,
      HasSubstr("v(far1)[7] = 1.500000e+00"));
}

TEST_F(RunVerb, KeepsTheResultsOfAControlBlockThatQuits) {
  workspace_.Write("control.cir", "title\n" + cards_ +
                                      ".control\npre_codemodel /no/such/sdastrip.cm\nac lin 3 1 "
                                      "3\necho done\nplot v(far1)\nquit\necho never\n.endc\n");
  const cli::ChildResult run = workspace_.Shell("sdastrip run control.cir");
  EXPECT_EQ(run.status, 0) << run.messages;
  EXPECT_THAT(run.output, StartsWith("done\nsignal"));
  EXPECT_NEAR(workspace_.Ask("run control.cir")["signals"]["v(far1)"]["re"][0].get<double>(), 0.75,
              1e-6);
}

TEST_F(RunVerb, KeepsNgspicesProgressOutOfTheResults) {
  workspace_.Write("long.cir", "title\n" + cards_ + ".save v(far1)\n.ac lin 100000 1g 2g\n");
  EXPECT_THAT(workspace_.Shell("sdastrip run long.cir").output, StartsWith("signal"));
}

TEST_F(RunVerb, FindsIncludesAndLibrariesFromAnyFolder) {
  workspace_.Write(
      "My Project/Top.cir",
      "title\n.include \"Sub Dir/Line.inc\"\n.lib 'Sub Dir/Corners.lib' Fast\n.op\n.end\n");
  workspace_.Write("My Project/Sub Dir/Line.inc", ".INC Ends.inc\n");
  workspace_.Write("My Project/Sub Dir/Ends.inc", Bench{kGaAsPair + "length=10m"}.Cards());
  workspace_.Write("My Project/Sub Dir/Corners.lib",
                   ".lib slow\nV1 source 0 1\n.endl\n.lib fast\nV1 source 0 4\n.endl\n");
  EXPECT_NEAR(workspace_.Ask("run 'My Project/Top.cir'")["signals"]["v(far1)"][0].get<double>(),
              2.0, 1e-6);
}

TEST_F(RunVerb, PassesNgspicesErrorsOnWithAStatus) {
  const std::vector<std::tuple<std::string, int, std::string>> faults{
      {"X1 a b nothing\n.op\n", 2, "unknown subckt"},
      {"R1 a 0 {unknown}\nV1 a 0 1\n.op\n", 2, "unknown"},
      {".include missing.inc\n.op\n", 2, "missing.inc"},
      {"Q1 a b 0 absent\n.op\n", 2, "absent"},
      {"R1 a 0 1\n", 2, "runs no analysis"},
      {"V1 a 0 1\nV2 a 0 2\n.tran 1n 10n\n", 1, "singular matrix"},
      {"R1 a 0 1\n.control\nop\nquit 1\n.endc\n", 1, "quit with status 1"}};
  for (const auto& [cards, status, message] : faults) {
    workspace_.Write("bad.cir", "title\n" + cards + ".end\n");
    const cli::ChildResult run = workspace_.Shell("sdastrip run bad.cir -o out.csv");
    EXPECT_EQ(run.status, status) << cards << run.messages;
    EXPECT_THAT(run.messages, HasSubstr(message));
    EXPECT_FALSE(std::filesystem::exists(workspace_.Path("out.csv")));
  }
}

TEST_F(RunVerb, DrawsAPlotInWhichTheTitleStaysText) {
  workspace_.Write("odd.cir", "it's `touch made` \"@x\" '; system('touch made'); '\n" + cards_ +
                                  ".tran 1p 0.1n\n");
  ASSERT_EQ(workspace_.Shell("sdastrip run odd.cir --plot a.svg; sdastrip run odd.cir --plot a.png")
                .status,
            0);
  EXPECT_THAT(workspace_.Read("a.svg"), HasSubstr("touch made"));
  EXPECT_THAT(workspace_.Read("a.svg"), HasSubstr("v(far2)"));
  EXPECT_EQ(workspace_.Shell("head -c 4 a.png").output, "\x89PNG");
  EXPECT_FALSE(std::filesystem::exists(workspace_.Path("made")));
}

}  // namespace
}  // namespace sdastrip::test
