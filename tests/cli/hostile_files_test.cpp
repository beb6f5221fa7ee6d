// Files that nobody would save: too large, or with names that look like commands.
#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "sda/base/text.h"
#include "tests/support/board_bench.h"

namespace sdastrip::test {
namespace {

TEST(HostileFiles, EachReaderRefusesPastItsLimitsUnderAMemoryCap) {
  const std::string touchstone = "import touchstone f.s2p --length 10mm -o o.json";
  const std::string matrices = "import welement f.s2p -o o.json";
  const std::string pulse = "pulse w=1m h=1m er=4 length=10m --sampled f.s2p";
  const std::string table = "solve table=f.s2p";
  const std::string deck = "solve --from f.s2p";
  const std::string scan = "board scan f.s2p --rise 1ns";
  const std::string board = R"(echo '(kicad_pcb (layers (0 F.Cu signal) (31 B.Cu signal))'; )";
  const std::string track = "(segment (start 0 0) (end 9 0) (width 1) (layer F.Cu) (net A))";
  const std::vector<std::array<std::string, 3>> faults{
      {touchstone, "many '1 ' 3000000", "4 MiB for a line"},
      {touchstone, "lines '' 17000000", "16000000 lines"},
      {touchstone, "seq -f '%.0f 0 0 1 0 1 0 0 0' 1000001 | sed '1i# Hz'", "1000000 frequencies"},
      {matrices, "many '1 ' 3000000", "4 MiB for a line"},
      {matrices, "lines '+ 1 1 1 1 1 1 1 1 1 1' 410000", "4000000 words"},
      {pulse, "many '1,' 3000000", "4 MiB for a line"},
      {pulse, "many '1.0,' 20000", "10000 columns"},
      {pulse, "lines \"$(many 'a,' 1000)\" 3000", "4 MiB for the header"},
      {table, "many '[' 100000", "more than 32 deep"},
      {table, "echo {; seq -f '\"%g\":1,' 2000", "1000 keys"},
      {table, "echo [; many '{},' 300000", "200000 objects"},
      {table, "echo [; many '1,' 17000000", "16000000 values"},
      {deck, "lines '' 6000000", "5000000 lines"},
      {deck, "echo t; lines '.subckt a' 2000", "nested more than 1000 deep"},
      {deck, "echo t; echo '.model a sdastrip('; lines '+ w=1 h=1 er=2' 400000",
       "4 MiB for a card"},
      {scan, board + "seq -f '(net %.0f n)' 300000; echo ')'", "200000 nets"},
      {scan, board + "many '(a ' 100", "more than 64 deep"},
      {scan, board + "lines '" + track + "' 2000; echo ')'", "more than 1000 ends"}};
  const Workspace workspace;
  for (const auto& [arguments, maker, message] : faults) {
    const cli::ChildResult run = workspace.Shell(Format(
        "set +o pipefail; lines() {{ yes \"$1\" | head -n $2; }}; many() {{ lines \"$@\" | tr -d "
        "'\\n'; }}; ({}) >f.s2p; ulimit -v 600000 -t 30; sdastrip {} --threads 1",
        maker, arguments));
    EXPECT_EQ(run.status, 2) << maker;
    EXPECT_THAT(run.messages, testing::HasSubstr(message));
  }
}

// The words "touch made" never stand where ngspice, gnuplot or a spreadsheet would act on them.
TEST(HostileFiles, NamesStayText) {
  const std::vector<std::string> names{"a\n.control\nshell touch made\n.endc\n", "=cmd|touch made",
                                       "`touch made`'\\\";system('touch made')",
                                       "<b>&]]>\xEF\xBF\xBF touch made \\\\\\\\"};
  DrawnBoard board;
  board.Plane("In1.Cu");
  for (std::size_t index = 0; index < names.size(); ++index) {
    const double y = 0.4 * static_cast<double>(index);
    board.Net(names[index], "F.Cu", 0.2, {{0, y}, {10, y}});
  }
  const Workspace workspace;
  workspace.Write(names[0] + ".kicad_pcb", board.Text());
  const cli::ChildResult run = workspace.Shell(R"sh(
    for form in svg png; do sdastrip board scan *.kicad_pcb --rise 1ns --plot a.$form -o a.csv; done
    sdastrip board extract *.kicad_pcb --nets '*' -o a.lib --format json >pins.json
    sdastrip board extract *.kicad_pcb --nets '*' -o plain.lib --plain
    sdastrip kicad *.kicad_pcb --layer F.Cu w=0.2mm length=1mm -o card.lib
    cp a.csv $'b\n.control\nshell touch made\n.endc\n.json'
    sdastrip export table w=1mm h=1mm er=4 -o b*.json
    for kind in subckt ladder welement; do
      sdastrip export $kind table="$(echo b*.json)" length=1mm >$kind.lib
    done
    sdastrip export touchstone table="$(echo b*.json)" length=1mm >t.lib
    python3 -c "import xml.dom.minidom as m; m.parse('a.svg')"
  )sh");
  ASSERT_EQ(run.status, 0) << run.messages;
  for (const std::string name : {"a", "plain", "card", "subckt", "ladder", "welement", "t"}) {
    for (const std::string& line : Words(workspace.Read(name + ".lib"), "\n")) {
      EXPECT_TRUE(line.find("touch made") == std::string::npos || line.starts_with("* ") ||
                  line.starts_with("! "))
          << line;
      // ngspice would join the next line to it.
      EXPECT_FALSE(Trim(line).ends_with('\\')) << line;
    }
  }
  EXPECT_THAT(workspace.Read("a.csv"), testing::HasSubstr("'=cmd"));
  EXPECT_THAT(workspace.Read("a.csv"), testing::Not(testing::ContainsRegex("[\n,]\"?=")));
  EXPECT_EQ(Json::parse(workspace.Read("pins.json"))["pins"].size(), 2 * names.size() + 1);
  EXPECT_FALSE(std::filesystem::exists(workspace.Path("made")));
}

}  // namespace
}  // namespace sdastrip::test
