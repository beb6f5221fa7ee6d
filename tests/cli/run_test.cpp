#include <gmock/gmock.h>

#include "sda/base/format.h"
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

std::string InputFile(const std::string& name) {
  return "'" + SourcePath("tests/inputs/" + name).string() + "' ";
}

// A passive two-port's noise figure is its available loss, (1 - |S22|^2) / |S21|^2.
TEST_F(RunVerb, GivesTheNoiseFigureAndTheTrueUnitsOfSp) {
  workspace_.Write("pad.cir",
                   "title\nV1 a 0 dc 0 ac 1 portnum 1 z0 75\nV2 b 0 dc 0 portnum 2 z0 75\nR1 a m "
                   "30\nL1 m b 2n\nR2 m 0 200\nC1 a 0 0.3p\n.sp lin 3 1g 3g 1\n");
  for (const std::string& deck : {InputFile("noise_figure.cir"), std::string("pad.cir")}) {
    const Json answer = workspace_.Ask("run " + deck);
    const auto entry = [&](const std::string& name) {
      return Complex(answer["signals"][name]["re"][1], answer["signals"][name]["im"][1]);
    };
    EXPECT_NEAR(entry("NF").real(),
                10.0 * std::log10((1.0 - std::norm(entry("S_2_2"))) / std::norm(entry("S_2_1"))),
                1e-5);
    // The best source is the simultaneous conjugate match, and gives the maximum available gain.
    const Complex determinant = entry("S_1_1") * entry("S_2_2") - entry("S_1_2") * entry("S_2_1");
    const double rollett =
        (1.0 - std::norm(entry("S_1_1")) - std::norm(entry("S_2_2")) + std::norm(determinant)) /
        (2.0 * std::norm(entry("S_2_1")));
    EXPECT_NEAR(entry("NFmin").real(),
                10.0 * std::log10(rollett + std::sqrt(Square(rollett) - 1.0)), 1e-5);
    const Complex skew = entry("S_1_1") - determinant * std::conj(entry("S_2_2"));
    const double sum =
        1.0 + std::norm(entry("S_1_1")) - std::norm(entry("S_2_2")) - std::norm(determinant);
    EXPECT_LT(std::abs(entry("SOpt") -
                       (sum - std::sqrt(Square(sum) - 4.0 * std::norm(skew))) / (2.0 * skew)),
              1e-5);
    EXPECT_EQ(entry("v(NF)"), entry("NF"));
    for (const auto& [name, unit] : {std::pair("S_2_1", ""),
                                     {"Y_1_1", "S"},
                                     {"Z_1_2", "ohm"},
                                     {"NF", "dB"},
                                     {"Rn", "ohm"},
                                     {"Cy_1_1", "A^2/Hz"}})
      EXPECT_EQ(answer["units"][name], unit);
  }
  EXPECT_THAT(
      workspace_.Shell("sdastrip run --probe nf --quiet -- " + InputFile("noise_figure.cir"))
          .output,
      testing::ContainsRegex("NF +3.761 dB"));
}

TEST_F(RunVerb, PrintsTransferFunctionsPolesAndHarmonicsAsWhatTheyAre) {
  const std::string cards = "title\nR1 a b 30\nR2 b 0 60\nC1 b 0 1n\n";
  for (const auto& [analysis, expected] :
       {std::pair("V1 a 0 1\n.tf v(b) v1", "output_impedance_at_V.b. +20 ohm"),
        {".pz a 0 b 0 vol pol", "pole.1. +-50000000 rad/s"},
        {"V1 a 0 sin(0 1 1meg)\n.tran 1n 3u\n.four 1meg v(b)", "Fourier analysis for v.b."}}) {
    workspace_.Write("a.cir", cards + analysis);
    EXPECT_THAT(workspace_.Shell("sdastrip run a.cir").output, testing::ContainsRegex(expected));
  }
}

TEST_F(RunVerb, KeepsWhatADeckDestroysAlsoForCrosstalk) {
  const Json signals = workspace_.Ask("run " + InputFile("ends_with_destroy.cir"))["signals"];
  const double peak = LargestExcursion({signals["time"], signals["v(out)"]}, 0.0).value;
  workspace_.Shell("grep -v -e destroy -e reset " + InputFile("ends_with_destroy.cir") +
                   "> kept.cir");
  EXPECT_EQ(workspace_.Ask("run kept.cir")["signals"]["v(out)"], signals["v(out)"]);
  EXPECT_EQ(workspace_.Ask("crosstalk " + InputFile("ends_with_destroy.cir") +
                           "--victim out")["victims"][0]["peak"],
            peak);
}

TEST_F(RunVerb, ACopiedDeckStillFindsWhatLiesBesideIt) {
  workspace_.Write(
      "Far Away/my deck.cir",
      "title\r\nA1 [a b] 0 [c d] 0 line\r\n.model line sdastrip(table=\"pair.json\" length=1m)\r\n"
      "V1 a 0 1\nR1 b 0 1\nR2 c 0 1\nR3 d 0 1\n.control\nop\nwrdata $inputdir/out.txt "
      "v(c)\nquit\n.endc\n");
  const cli::ChildResult run =
      workspace_.Shell(Format("cp '{}' 'Far Away/pair.json'; mkdir tmp; TMPDIR=tmp sdastrip run "
                              "Far*/*.cir; ls tmp Far*/out.txt",
                              SourcePath("tests/tables/version_1.json").string()));
  EXPECT_THAT(run.output, testing::EndsWith("out.txt\n\ntmp:\n")) << run.messages;
  EXPECT_EQ(run.messages, "");
}

TEST_F(RunVerb, ADeckWithoutATitleRunsWithAWarning) {
  workspace_.Write("a.cir", ".param r=150\nV1 s 0 2\nR1 s b 50\nR2 b 0 {r}\n.op\n");
  const cli::ChildResult run = workspace_.Shell("sdastrip run a.cir --probe b");
  EXPECT_THAT(run.output, HasSubstr("1.5 V"));
  EXPECT_THAT(run.messages, HasSubstr("[no_title]"));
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
