#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

TEST(BadInput, IsRefusedAlikeOnTheCardAndTheCommandLine) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"w=-1m,1m", "w = [-1 mm, 1 mm]: must be 1 nm to 1 m"},
      {"s=0", "s = 0 m: must be"},
      {"er=0.5", "er = 0.5: must be 1 to"},
      {"h=1e300", "h = 1e+300 m: must be"},
      {"h=1m,1m", "er = 12.2"},
      {"s=1m,1m", "s = [1 mm, 1 mm]"},
      {"box=1m", "box = 1 mm: the strips must lie inside"},
      {"box=3m offset=1m", "inside the box"},
      {"n=2.5 w=1m", "whole number"},
      {"n=100000 w=1m", "must be 1 to 64"},
      {"cover=true", "h_above is missing"},
      {"tand=0.9", "tand = 0.9"},
      {"rho=1e-8", "needs a thickness"},
      {"kind=coax", "kind = \"coax\""},
      {"fmax=5e12", "fmax = 5 THz"},
      {"tol=0", "tol = 0"}};
  const Workspace workspace;
  for (const auto& [words, message] : faults) {
    const std::string line = kGaAsPair + "length=1m " + words;
    const cli::ChildResult command = workspace.Shell("sdastrip solve " + line);
    EXPECT_EQ(command.status, 2) << words;
    EXPECT_THAT(command.messages, HasSubstr(message));
    for (const Host host : {Host::kExecutable, Host::kLibrary}) {
      const Outcome card =
          RunCircuit("A1 [a b] 0 [c d] 0 line\nR1 a 0 1\nR2 b 0 1\n.op\n" + ModelCard(line), host);
      EXPECT_TRUE(card.failed) << words;
      EXPECT_THAT(card.log, testing::AllOf(HasSubstr("error: model line: "), HasSubstr(message)));
    }
  }
}

Outcome RunWithText(const std::string& text, const std::string& pins = "[a] 0 [b] 0",
                    Host host = Host::kExecutable) {
  return RunCircuit(
      "A1 " + pins + " line\nR1 a 0 1\n.op\n.model line sdastrip(h=[0.2m] er=[4] " + text + ")\n",
      host);
}

TEST(BadInput, NamesUnitsAndPinsOnACardAreChecked) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"w=[1m] lenght=1m", "unknown parameter 'lenght'; did you mean 'length'?"},
      {"w=[1m] length=1m tan=[0.1]", "did you mean 'tand'?"},
      {"w=[1m] length=3furlong", "unknown unit 'furlong'"},
      {"w=[1m]", "length is missing"},
      {"length=1m", "w is missing"},
      {"w=[1m 1m] s=[1m] length=1m", "has 1 near and 1 far pins; the line has 2"},
      {"w=[1m] length=1e999", "length = "}};
  for (const auto& [text, message] : faults) {
    const Outcome run = RunWithText(text);
    EXPECT_TRUE(run.failed) << text;
    EXPECT_THAT(run.log, HasSubstr(message));
  }
  EXPECT_THAT(RunWithText("w=[1m] length=1m", "[a] 0 [b c] 0").log,
              HasSubstr("1 near and 2 far pins"));
}

TEST(BadInput, LikelyUnitSlipsDrawAWarning) {
  EXPECT_THAT(RunWithText("w=[1m] length=1m fmax=100MHz").log,
              HasSubstr("fmax = 100mhz is read by ngspice as 100 mHz"));
  EXPECT_THAT(RunWithText("w=[1m] length=2cm").log, HasSubstr("is read by ngspice as 2 m"));
  EXPECT_THAT(RunWithText("w=[0.6] length=1m").log, HasSubstr("w = 600 mm is unusually large"));
  EXPECT_THAT(RunWithText("w=[{10mil}] length=1m").log, HasSubstr("if that has 'mil' in it"));
  EXPECT_EQ(CountOf(RunWithText("w=[10mil] length={100m} fmax=10GHz t=35um").log, "sdastrip"), 0);
  const Workspace workspace;
  workspace.Write("a.cir", "title\n.param gap=2mil\nR1 a 0 1\n.op\n");
  EXPECT_THAT(workspace.Shell("sdastrip run a.cir").messages,
              HasSubstr("2mil in braces or a .param is read by ngspice as 2 mm"));
}

TEST(BadInput, OptionsAreChecked) {
  const std::string line = kGaAsPair + "length=10m ";
  const std::vector<std::pair<std::string, std::string>> faults{
      {"solve " + line + "w=nan", "w = 'nan': must be a finite number"},
      {"solve " + line + "w=1ghz", "unknown unit 'ghz'"},
      {"solve " + line + "widht=1m", "unknown parameter 'widht'"},
      {"solve " + line + "h3=1m", "h has only 1"},
      {"solve " + line + "--freq=-1g", "must not be negative"},
      {"solve " + line + "--frq 1g", "did you mean '--freq'?"},
      {"solve " + line + "--threads 0", "--threads = '0'"},
      {"solve " + line + "--format xml", "text, csv or json"},
      {"solve " + line + "--plot a.pdf", ".svg or .png"},
      {"solve " + line + "-o no/a.csv", "folder does not exist"},
      {"solve " + line + "--sweep s=1m,-1m", "(at s = -1 mm)"},
      {"solve", "no line is given"},
      {"slove", "did you mean 'solve'?"},
      {"export", "touchstone"},
      {"run absent.cir", "No such file"},
      {"run .", "Is a directory"},
      {"pulse " + kGaAsPair, "length is missing"},
      {"pulse " + line + "--gaussian 0", "above zero"},
      {"crosstalk " + line + "--aggressor 3", "from 1 to 2"},
      {"design impedance " + line + "--target 50", "--vary is missing"},
      {"design zero-coupling w=1m h=1m er=4 --vary h", "two equal strips"},
      {"export touchstone " + line + "-o a.s2p", "must end in .s4p"},
      {"solve kind=slot s=1m h=1m er=1 ground=false", "guides no wave"}};
  const Workspace workspace;
  for (const auto& [arguments, message] : faults) {
    const cli::ChildResult run = workspace.Shell("sdastrip " + arguments);
    EXPECT_EQ(run.status, 2) << arguments;
    EXPECT_EQ(run.output, "");
    EXPECT_THAT(run.messages, HasSubstr(message));
  }
}

// Each of these would take minutes, and is given ten seconds of processor time.
TEST(BadInput, IsRefusedBeforeTheWorkStarts) {
  const Workspace workspace;
  workspace.Write("long.cir", "title\n" + Bench{kBoardPair + "length=100m"}.Cards() +
                                  "V1 source 0 sin(0 1 1g)\n.save v(far2)\n.tran 1p 100u\n");
  const std::string bus = "w=0.2m n=31 s=0.15m h=0.12m er=4.2 t=35u length=100m ";
  const std::vector<std::pair<std::string, std::string>> faults{
      {"design impedance " + bus + "--vary w --target 100 --differential", "no middle pair"},
      {"design impedance " + bus + "--vary w --target 100 --common --pair 2,2",
       "must be two strips"},
      {"design zero-coupling " + bus + "--vary w", "two equal strips"},
      {"solve " + bus + "--sweep t=50u:-1u:100", "t = "},
      {"crosstalk " + bus + "--sweep t=50u:-1u:100", "t = "},
      {"pulse " + bus + "--sweep n=20:40:21 --format csv", "changes the number of strips"},
      {"compare " + bus + "--sections 10000", "at most 1000000"},
      {"run long.cir --probe fra2", "no node 'fra2'; did you mean 'far2'?"},
      {"run long.cir --analysis ac", "runs no 'ac' analysis"},
      {"run long.cir --eye soon --plot a.png", "--eye"},
      {"run long.cir -o .", "it is a folder"},
      {"crosstalk long.cir --victim 'v(far2,nowhere)'", "no node 'nowhere'"},
      {"crosstalk long.cir --victim far2 --amplitude 0", "--amplitude"}};
  for (const auto& [arguments, message] : faults) {
    const cli::ChildResult run = workspace.Shell("ulimit -t 10; sdastrip " + arguments);
    EXPECT_EQ(run.status, 2) << arguments;
    EXPECT_THAT(run.messages, HasSubstr(message));
  }
}

TEST(BadInput, LimitsAreRefusedUnderAMemoryCap) {
  const Workspace workspace;
  workspace.Write("loop.cir", "title\n.include loop.cir\n");
  workspace.Write("deep.kicad_pcb", "(kicad_pcb " + std::string(1000000, '('));
  const std::string line = kGaAsPair + "length=100m ";
  const std::vector<std::pair<std::string, std::string>> faults{
      {"solve w=1m h=$(seq -s, 500) er=4", "200 layers"},
      {"solve " + line + "--freq 1:2:1e9", "from 1 to 1000000"},
      {"solve " + line + "--sweep s=1m:2m:1e6 --sweep h=1m:2m:1e6", "the limit is 1000000"},
      {"solve " + line + "--freq 1e15", "32 wavelengths"},
      {"export subckt " + line + "length=900 fmax=100g", "periods"},
      {"pulse " + line + "length=900 --gaussian 10ps", "time points"},
      {"crosstalk " + line + "--rise 1fs", "time points"},
      {"compare " + line + "--sections 1e7", "from 1 to 100000"},
      {"export ladder " + line + "w=1m n=30 --sections 100000", "at most 1000000"},
      {"run loop.cir", "include itself"},
      {"kicad deep.kicad_pcb", "nested more than 64"},
      {"run huge.cir", "256 MiB"}};
  for (const auto& [arguments, message] : faults) {
    const cli::ChildResult run =
        workspace.Shell("truncate -s 1G huge.cir; ulimit -v 500000; sdastrip " + arguments);
    EXPECT_EQ(run.status, 2) << arguments;
    EXPECT_THAT(run.messages, HasSubstr(message));
  }
}

}  // namespace
}  // namespace sdastrip::test
