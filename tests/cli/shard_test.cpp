// The parts of a sweep or a scan add up to the whole.
#include <gmock/gmock.h>

#include <set>

#include "sda/base/format.h"
#include "tests/support/board_bench.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

TEST(Shards, OfASweepAreItsRowsInOrder) {
  const Workspace workspace;
  const std::string pair = "w=0.6mm,0.6mm s=0.6mm h=0.6mm er=9.7 length=20mm ";
  for (const std::string& command :
       {"solve " + pair + "--sweep s=0.2mm:1mm:5 --sweep er=4,9 --freq 1GHz,9GHz",
        "solve " + pair + "--freq 1GHz:90GHz:7", "pulse " + pair + "--sweep s=0.2mm,0.4mm",
        "crosstalk " + pair + "--sweep s=0.2mm:1mm:4",
        "crosstalk " + SourcePath("examples/cmos_neighbour.cir").string() +
            " --victim quiet_rx --sweep gap=0.2mm,0.4mm",
        "design impedance " + pair +
            "--target 90 --differential --vary w --freq 1GHz,2GHz,5GHz,9GHz"}) {
    const cli::ChildResult run = workspace.Shell(
        Format("sdastrip {0} -o whole.csv; for k in 1 2 3; do sdastrip {0} --shard $k/3 -o $k.csv; "
               "done; awk 'FNR > 1 || NR == 1' 1.csv 2.csv 3.csv | diff - whole.csv",
               command));
    EXPECT_EQ(run.status, 0) << command << run.messages << run.output;
    EXPECT_LT(workspace.Read("1.csv").size(), workspace.Read("whole.csv").size()) << command;
  }
  EXPECT_EQ(workspace.Ask("solve " + pair + "--shard 2/2")["points"], Json::array());
}

TEST(Shards, OfAScanHoldEachNetAndPairOnce) {
  const std::string board = BusBoard(150, 3)
                                .Net("USB_P", "F.Cu", 0.2, {{0, -3}, {30, -3}})
                                .Net("USB_N", "F.Cu", 0.2, {{0, -3.4}, {30, -3.4}})
                                .Text();
  for (const std::string given : {"--rise 200ps", "--rise 200ps --nets B1D2 B0D3 B0D4 'USB*'"}) {
    const Json whole = ScanOf(board, given);
    std::map<std::string, std::multiset<std::string>> entries;
    for (const int part : {1, 2, 3, 4, 5}) {
      const Json own = ScanOf(board, Format("{} --shard {}/5", given, part));
      EXPECT_LT(own["pairs"].size(), whole["pairs"].size());
      for (const char* const key :
           {"nets", "pairs", "differential_pairs", "plane_gaps", "skipped"}) {
        for (const Json& entry : own[key]) entries[key].insert(entry.dump());
      }
    }
    EXPECT_EQ(entries.size(), 5U);
    for (const auto& [key, found] : entries) {
      std::multiset<std::string> wanted;
      for (const Json& entry : whole[key]) wanted.insert(entry.dump());
      EXPECT_EQ(found, wanted) << key;
    }
  }
}

TEST(Shards, AreRefusedWhereTheyMeanNothing) {
  const Workspace workspace;
  for (const auto& [arguments, message] : std::vector<std::pair<std::string, std::string>>{
           {"solve --shard 0/4", "K from 1 to N"},
           {"solve --shard 5/4", "K from 1 to N"},
           {"solve --shard 1/4/", "K from 1 to N"},
           {"solve --shard 2", "K from 1 to N"},
           {"solve --shard 1/2 --spread w=5%", "no effect with --spread"},
           {"crosstalk --shard 1/2", "no effect without --sweep"},
           {"pulse --shard 1/2", "no effect without --sweep"}}) {
    const cli::ChildResult run =
        workspace.Shell(Format("sdastrip {} {} length=1m", arguments, kGaAsPair));
    EXPECT_EQ(run.status, 2) << arguments;
    EXPECT_THAT(run.messages, testing::HasSubstr(message));
  }
}

}  // namespace
}  // namespace sdastrip::test
