#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/board_bench.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string kTopLayer = " h=0.2m er=4.4 tand=0.02 t=35u mask=20u er_mask=3.5";

DrawnBoard& AddTwoTracks(DrawnBoard&& board, const std::string& first = "A",
                         const std::string& second = "B") {
  return board.Net(first, "F.Cu", 0.3, {0, 40}).Net(second, "F.Cu", 0.3, {{0, 0.5}, {40, 0.5}});
}

double Number(const Json& entry, const std::string& key) { return entry.at(key).get<double>(); }

TEST(BoardScan, GivesEachNetsLengthDelayAndImpedances) {
  const DrawnBoard board = DrawnBoard()
                               .Plane("In1.Cu")
                               .Path("A", "F.Cu", 0.15, {0, 20})
                               .Arc("A", "F.Cu", 0.4, {20, 10}, 10, -90, 0);
  const Json net = ScanOf(board.Text({11.0}), "--rise 100p")["nets"].at(0);
  EXPECT_NEAR(Number(net, "length"), 20e-3 + 5e-3 * kPi, 1e-8);
  double delay = 0.0;
  for (const auto& [width, length, key] :
       {std::tuple("w=0.15m", 20e-3, "z_high"), {"w=0.4m", 5e-3 * kPi, "z_low"}}) {
    const Json mode =
        Workspace().Ask("solve --freq 0 " + (width + kTopLayer))["points"][0]["modes"][0];
    EXPECT_NEAR(Number(net, key) / Number(mode, "z"), 1.0, 0.01);
    delay += length * std::sqrt(Number(mode, "eps_eff")) / kLightSpeed;
  }
  EXPECT_NEAR(Number(net, "delay") / delay, 1.0, 0.005);
}

TEST(BoardScan, TurningMirroringAndRecuttingChangeNothing) {
  const DrawnBoard board = MixedBoard();
  const Json plain = ScanOf(board.Text(), "--rise 100p");
  ASSERT_GE(plain["pairs"].size(), 3);
  for (const Pose& pose :
       {Pose{90.0}, {0.0, true}, {0.0, false, 1}, {23.456, false, 4}, {211.0, true, 17}}) {
    const Json posed = ScanOf(board.Text(pose), "--rise 100p");
    for (const auto& [list, keys] :
         {std::pair("nets", std::vector{"length", "delay", "z_low", "z_high"}),
          {"pairs", {"coupled_length", "near", "far"}},
          {"plane_gaps", {"length"}}}) {
      ASSERT_EQ(posed[list].size(), plain[list].size()) << list;
      for (std::size_t index = 0; index < plain[list].size(); ++index) {
        EXPECT_EQ(posed[list][index].front(), plain[list][index].front());
        for (const char* const key : keys) {
          EXPECT_NEAR(Number(posed[list][index], key) / Number(plain[list][index], key), 1.0, 1e-4)
              << pose.degrees << " " << list << index << key;
        }
      }
    }
  }
}

TEST(BoardScan, CountsOnlyWhereTracksRunSideBySide) {
  const DrawnBoard board =
      DrawnBoard()
          .Plane("In1.Cu")
          .Net("A", "F.Cu", 0.2, {0, 30})
          .Net("B", "F.Cu", 0.2, {{41.03, 3}, {21.03, 3}, {21.03, 0.4}, {14, 0.4}, {11, 3.4}})
          .Net("C", "B.Cu", 0.2, {0, 30});
  const Json pairs = ScanOf(board.Text({77.7, false, 2}), "--rise 100p")["pairs"];
  ASSERT_EQ(pairs.size(), 1);
  EXPECT_NEAR(Number(pairs[0], "coupled_length"), 7.03e-3, 2e-5);
}

TEST(BoardScan, TheMiddleTrackOfABusShieldsTheOuterOnes) {
  const Json scan = ScanOf(
      AddTwoTracks(DrawnBoard()).Plane("In1.Cu").Net("C", "F.Cu", 0.3, {{0, 1}, {40, 1}}).Text(),
      "--rise 200p");
  const Json victims = Workspace().Ask(
      Format("crosstalk n=3 w=0.3m s=0.2m length=40m --rise 200p --source {0} --load {0} {1}",
             Number(scan["nets"][0], "z"), kTopLayer))["victims"];
  ASSERT_EQ(scan["pairs"].size(), 3);
  EXPECT_NEAR(100.0 * Number(scan["pairs"][0], "near") / Number(victims[0], "percent"), 1.0, 0.05);
  EXPECT_NEAR(100.0 * Number(scan["pairs"][0], "far") / Number(victims[1], "percent"), 1.0, 0.1);
  EXPECT_NEAR(100.0 * Number(scan["pairs"][2], "near") / Number(victims[2], "percent"), 1.0, 0.25);
}

TEST(BoardScan, ListsADifferentialPairAsOne) {
  const Json scan = ScanOf(AddTwoTracks(DrawnBoard(), "/D_P", "/D_N")
                               .Plane("In1.Cu")
                               .Path("/D_P", "F.Cu", 0.3, {40, 42})
                               .Text(),
                           "--rise 100p --limit 1%");
  EXPECT_EQ(scan["pairs"].size(), 0);
  EXPECT_EQ(scan["passed"], true);
  const Json& pair = EntryOf(scan["differential_pairs"], "/D_P");
  const Json odd =
      Workspace().Ask("solve --freq 0 w=0.3m,0.3m s=0.2m" + kTopLayer)["points"][0]["modes"][1];
  EXPECT_NEAR(Number(pair, "z") / (2.0 * Number(odd, "z")), 1.0, 0.01);
  EXPECT_NEAR(Number(pair, "skew"), 2e-3 * 6.15e-9, 0.2e-12);
}

TEST(BoardScan, ReportsAGapInThePlaneAndAMissingPlaneWithTheirPlaces) {
  const Json solid =
      ScanOf(AddTwoTracks(DrawnBoard({1.0})).Plane("B.Cu").Text(), "--rise 200p --strict");
  const Json split = ScanOf(AddTwoTracks(DrawnBoard({1.0}))
                                .Zone("GND", "B.Cu", {-9, -30}, {24, 30})
                                .Zone("VCC", "B.Cu", {26, -30}, {50, 30})
                                .Text(),
                            "--rise 200p --strict", 3);
  EXPECT_THAT(
      WarningsOf(split, "plane_gap"),
      ElementsAre(
          "net A crosses a gap in its plane, B.Cu, for 2.00 mm at (125.00, 100.00) mm on F.Cu",
          HasSubstr("net B")));
  EXPECT_NEAR(Number(split["plane_gaps"].at(0), "x"), 0.125, 1e-5);
  EXPECT_GT(Number(split["nets"][0], "z_high"), 1.3 * Number(solid["nets"][0], "z_high"));
  EXPECT_THAT(
      WarningsOf(ScanOf(AddTwoTracks(DrawnBoard({1.0})).Text(), "--rise 200p"), "no_plane"),
      ElementsAre("net A has no reference plane for 40.00 mm at (120.00, 100.00) mm on F.Cu",
                  HasSubstr("net B")));
}

TEST(BoardScan, TheAntipadOfANetsOwnViaIsNoGap) {
  const Json scan = ScanOf(BusBoard(80, 1).Text(), "--rise 200p --nets B0D7");
  EXPECT_EQ(scan["plane_gaps"].size(), 0);
  EXPECT_LT(Number(scan["nets"].at(0), "z_high"), 1.05 * Number(scan["nets"][0], "z_low"));
}

TEST(BoardScan, AnUnfilledZoneIsTakenToBeFilledAtItsClearance) {
  const Json unfilled = ScanOf(AddTwoTracks(DrawnBoard())
                                   .Zone("GND", "In1.Cu", {-9, -9}, {50, 9}, false)
                                   .Zone("GND", "F.Cu", {-9, -9}, {50, 9}, false)
                                   .Text(),
                               "--rise 100p");
  const Json filled = ScanOf(AddTwoTracks(DrawnBoard())
                                 .Plane("In1.Cu")
                                 .Zone("GND", "F.Cu", {-9, -9}, {50, -0.4})
                                 .Zone("GND", "F.Cu", {-9, 0.9}, {50, 9})
                                 .Text(),
                             "--rise 100p");
  EXPECT_THAT(WarningsOf(unfilled, "assumed"),
              ElementsAre(HasSubstr("GND on F.Cu are not filled"), HasSubstr("In1.Cu")));
  EXPECT_NEAR(Number(unfilled["pairs"].at(0), "near"), Number(filled["pairs"].at(0), "near"), 1e-6);
}

TEST(BoardScan, AccountsForEveryNetAndWarnsOfWhatItCannotKnow) {
  const Json scan = ScanOf(AddTwoTracks(DrawnBoard({1.5}))
                               .Plane("B.Cu")
                               .Pad("LOOSE", 1, "F.Cu", {0, 9})
                               .Pad("A", 3, "F.Cu", {0, -9})
                               .Zone("A", "F.Cu", {-2, -1}, {0, 0.1})
                               .Path("+5V", "F.Cu", 1, {{0, 20}, {9, 20}})
                               .Text(),
                           "--rise 50p --nets a");
  std::vector<std::string> skipped;
  for (const Json& net : scan["skipped"])
    skipped.push_back(
        Format("{}: {}", net["net"].get<std::string>(), net["reason"].get<std::string>()));
  EXPECT_THAT(skipped, ElementsAre("+5V: it is taken as ground: its name is a supply's",
                                   HasSubstr("GND: it is taken as ground: it has a plane"),
                                   "LOOSE: it has no tracks", "B: --nets does not name it"));
  EXPECT_EQ(scan["pairs"].size(), 1);
  EXPECT_THAT(WarningsOf(scan, "open_net"),
              ElementsAre("net A: no copper joins pad 3 of A to pad 1 of A"));
  EXPECT_THAT(WarningsOf(scan, "not_modelled"),
              ElementsAre(HasSubstr("net A has copper that is drawn as a zone")));
  EXPECT_THAT(WarningsOf(scan, "fast_edge"), ElementsAre(HasSubstr("it needs 83.96 ps or more")));
}

TEST(BoardScan, TheLimitGatesABuildAndThePlotShowsWhere) {
  const Workspace workspace;
  workspace.Write("a.kicad_pcb", AddTwoTracks(DrawnBoard(), "A<&>", "=B").Plane("In1.Cu").Text());
  EXPECT_EQ(
      workspace.Ask("board scan a.kicad_pcb --rise 200p --limit 8% --plot a.svg", 3)["passed"],
      false);
  EXPECT_EQ(CountOf(workspace.Read("a.svg"), "#d01c24"), 3);
  EXPECT_THAT(workspace.Read("a.svg"), HasSubstr("=B to A&lt;&amp;&gt;, near 8.2 %"));
  EXPECT_EQ(workspace.Ask("board scan a.kicad_pcb --rise 200p --limit 9% --plot a.svg")["passed"],
            true);
  EXPECT_EQ(CountOf(workspace.Read("a.svg"), "#d01c24"), 1);
  EXPECT_THAT(workspace.Shell("sdastrip board scan a.kicad_pcb --rise 200p --format csv").output,
              HasSubstr("\n'=B,A<&>,0.04,0.08"));
  for (const auto& [options, message] : {std::pair("", "--rise"),
                                         {"--rise 1", "must be 1 ps to 1 us"},
                                         {"--rise 1n --limit 5", "such as 5%"},
                                         {"--rise 1n --nets gnd", "of GND, it is taken as ground"},
                                         {"--rise 1n --grounds X", "it matches no net"}}) {
    const cli::ChildResult run =
        workspace.Shell(Format("sdastrip board scan a.kicad_pcb {}", options));
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.messages, HasSubstr(message));
  }
}

// The lengths are those of KiCad 6's pcbnew module, summed over the signal nets.
TEST(BoardScan, ReadsKicadsDemoBoards) {
  const std::filesystem::path demos = "/usr/share/kicad/demos";
  if (!std::filesystem::exists(demos)) GTEST_SKIP() << "kicad-demos is not installed";
  for (const auto& [file, length] : {std::pair("stickhub/StickHub", 0.3947479),
                                     {"interf_u/interf_u", 4.3212656},
                                     {"custom_pads_test/custom_pads_test", 0.1009681}}) {
    const Json scan =
        Workspace().Ask(Format("board scan --rise 500p {}.kicad_pcb", (demos / file).string()));
    double sum = 0.0;
    for (const Json& net : scan["nets"]) sum += Number(net, "length");
    EXPECT_NEAR(sum, length, 1e-6) << file;
    EXPECT_THAT(WarningsOf(scan, "open_net"), testing::IsEmpty());
    EXPECT_THAT(WarningsOf(scan, "left_out"), testing::IsEmpty());
  }
}

}  // namespace
}  // namespace sdastrip::test
