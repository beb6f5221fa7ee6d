#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/board_bench.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

const std::string kOuterLayer =
    " h=0.2m er=4.4 tand=0.02 t=35u mask=20u er_mask=3.5 tand_mask=0.02";

// An instance with a card of its own.
std::string LineBetween(const std::string& name, const std::string& near, const std::string& far,
                        const std::string& words) {
  return Format("A{0} [{1}] 0 [{2}] 0 {0}\n", name, near, far) +
         ModelCard(words + kOuterLayer).replace(7, 4, name);
}

// The first node has the source.
double DifferenceOf(const std::string& cards, const std::string& reference,
                    const std::vector<std::string>& nodes, double rise = 100e-12) {
  std::string bench = RampAndAnalysis(rise, 1.2e-9);
  for (const std::string& node : nodes)
    bench += Format("R{0} {0} {1} 55\n", node, node == nodes.front() ? "source" : "0");
  const Outcome outcome = RunCircuit(cards + bench);
  const Outcome wanted = RunCircuit(reference + bench);
  double largest = 0.0;
  for (const std::string& node : nodes)
    largest = std::max(largest, LargestDifference(outcome[node], wanted[node]));
  return largest;
}

TEST(BoardExtract, KeepsBranchesStubsAndLayerChanges) {
  const DrawnBoard board = DrawnBoard()
                               .Plane("In1.Cu")
                               .Plane("In2.Cu")
                               .Path("A", "F.Cu", 0.3, {0, 40})
                               .Path("A", "F.Cu", 0.3, {10, {10, 15}})
                               .Path("A", "F.Cu", 0.3, {25, {25, -8}})
                               .Via("A", 40)
                               .Path("A", "B.Cu", 0.3, {40, 60})
                               .Pad("A", 1, "F.Cu", 0)
                               .Pad("A", 2, "B.Cu", 60)
                               .Pad("A", 3, "F.Cu", {10, 15});
  const Workspace workspace;
  const std::string by_hand = workspace
                                  .Shell(
                                      "sdastrip export via --drill 0.25m --antipad 0.9m --length "
                                      "1.505m --er 4.4; sdastrip export open-end w=0.3m" +
                                      kOuterLayer)
                                  .output +
                              LineBetween("one", "A_1", "a", "w=0.3m length=10m") +
                              LineBetween("two", "a", "A_3", "w=0.3m length=15m") +
                              LineBetween("three", "a", "b", "w=0.3m length=15m") +
                              LineBetween("stub", "b", "c", "w=0.3m length=8.118m") +
                              LineBetween("four", "b", "d", "w=0.3m length=15m") +
                              LineBetween("five", "e", "A_2", "w=0.3m length=20m") +
                              "X1 c 0 open_end\nX2 d e 0 via\n";
  EXPECT_LT(DifferenceOf(ExtractedCards(board.Text({12.0, true, 3}), "--nets A"), by_hand,
                         {"A_1", "A_2", "A_3"}),
            1e-3);
}

TEST(BoardExtract, TracksThatRunOppositeWaysCoupleEndToEnd) {
  const DrawnBoard board = DrawnBoard()
                               .Plane("In1.Cu")
                               .Net("A", "F.Cu", 0.3, {0, 40})
                               .Net("B", "F.Cu", 0.3, {{55, 0.5}, {10, 0.5}});
  const std::string by_hand =
      LineBetween("one", "A_1", "a", "w=0.3m length=10m") +
      LineBetween("pair", "a B_2", "A_2 b", "w=0.3m,0.3m s=0.2m length=30m") +
      LineBetween("two", "b", "B_1", "w=0.3m length=15m");
  EXPECT_LT(DifferenceOf(ExtractedCards(board.Text(), "--nets B,A"), by_hand,
                         {"A_1", "A_2", "B_1", "B_2"}),
            1e-3);
}

TEST(BoardExtract, ABusIsOneElement) {
  DrawnBoard board = DrawnBoard().Plane("In1.Cu");
  for (const int track : {0, 1, 2, 3, 4, 5})
    board.Net(Format("D{}", track), "F.Cu", 0.2, {{0, 1.1 * track}, {30, 1.1 * track}});
  const std::string cards = ExtractedCards(board.Text({5.0, false, 2}), "--nets 'D*'");
  EXPECT_EQ(CountOf(cards, "\nA"), 1);
  EXPECT_THAT(cards, HasSubstr("length=30m w=[0.2m 0.2m 0.2m 0.2m 0.2m 0.2m]"));
}

TEST(BoardExtract, ASlantingNeighbourAndATaperAreStaircasesThatSuitTheRiseTime) {
  constexpr int kSteps = 40;
  DrawnBoard board = DrawnBoard()
                         .Plane("In1.Cu")
                         .Net("B", "F.Cu", 0.3, {{0, 0.45}, {40, 1.45}})
                         .Pad("A", 1, "F.Cu", 0)
                         .Pad("A", 2, "F.Cu", 40);
  std::string by_hand;
  const auto nodes = [](int step) {
    return step == 0 ? "A_1 B_1" : step == kSteps ? "A_2 B_2" : Format("a{0} b{0}", step);
  };
  for (int step = 0; step < kSteps; ++step) {
    const double share = (step + 0.5) / kSteps;
    const double width = 0.3 + 0.2 * share;
    board.Path("A", "F.Cu", width, {step + 0.0, step + 1.0});
    by_hand +=
        LineBetween(Format("step{}", step), nodes(step), nodes(step + 1),
                    Format("w={}m,0.3m x=0,{}m length=1m dispersion=false", width, 0.45 + share));
  }
  const std::string fast = ExtractedCards(board.Text(), "--nets A,B --rise 100p");
  EXPECT_LT(DifferenceOf(fast, by_hand, {"A_1", "A_2", "B_1", "B_2"}), 6e-3);
  EXPECT_LT(CountOf(fast, "\nA"), kSteps / 2);
  EXPECT_LT(2 * CountOf(ExtractedCards(board.Text(), "--nets A,B --rise 2n"), "\nA"),
            CountOf(fast, "\nA"));
}

TEST(BoardExtract, TurningMirroringAndRecuttingChangeNothing) {
  const DrawnBoard board = MixedBoard();
  EXPECT_LT(DifferenceOf(ExtractedCards(board.Text({123.4, true, 5}), "--nets A,B --rise 100p"),
                         ExtractedCards(board.Text(), "--nets B,A --rise 100p"),
                         {"A_1", "A_2", "B_1", "B_2"}),
            1e-4);
}

TEST(BoardExtract, PlainElementsGiveTheSameWaveformsAndTheScanTheirPeak) {
  const std::string board = MixedBoard().Text();
  const std::string plain = ExtractedCards(board, "--nets A,B --rise 200p --plain");
  EXPECT_EQ(CountOf(plain, "sdastrip("), 0);
  EXPECT_LT(DifferenceOf(plain, ExtractedCards(board, "--nets A,B --rise 200p"),
                         {"A_1", "A_2", "B_1", "B_2"}, 200e-12),
            5e-3);

  const Json scan = ScanOf(board, "--rise 200p");
  const Json& pair = scan["pairs"].at(0);
  const Workspace workspace;
  workspace.Write(
      "a.cir", "title\n" + plain + RampAndAnalysis(200e-12, 1.5e-9) +
                   Format("R1 source A_1 {0}\nR2 A_2 0 {0}\nR3 B_1 0 {1}\nR4 B_2 0 {1}\n",
                          scan["nets"][0]["z"].get<double>(), scan["nets"][1]["z"].get<double>()));
  const Json victims = workspace.Ask("crosstalk a.cir --victim B_1")["victims"];
  EXPECT_NEAR(pair["near"].get<double>() / victims[0]["peak"].get<double>(), 1.0, 0.1);
}

TEST(BoardExtract, HasAPinForEachPadWithANameThatSpiceTakes) {
  const Workspace workspace;
  workspace.Write("a.kicad_pcb", DrawnBoard()
                                     .Plane("In1.Cu")
                                     .Net("/a (b)", "F.Cu", 0.2, {0, 9})
                                     .Pad("/a (b)", 2, "F.Cu", 9)
                                     .Path("/a (b)", "F.Cu", 0.2, {{0, 20}, {9, 20}})
                                     .Text());
  const Json pins =
      workspace.Ask("board extract a.kicad_pcb --nets 'a (b)' --name mine -o a.lib")["pins"];
  EXPECT_EQ(
      pins.dump(),
      R"x([{"name":"_a__b__1","net":"/a (b)"},{"name":"_a__b__2","net":"/a (b)"},{"name":"_a__b__2_2","net":"/a (b)"},{"name":"ref","net":""}])x");
  EXPECT_NEAR(RunCircuit(workspace.Read("a.lib") + "X1 a b 0 0 mine\nI1 0 a 1\n.op\n").Value("a"),
              1.724e-8 * 9e-3 / (0.2e-3 * 35e-6) + 1e-4, 1e-6);
  for (const auto& [options, message] : {std::pair("", "--nets is missing"),
                                         {"--nets 'a*' --format json", "add -o FILE"},
                                         {"--nets '/a (c)'", "did you mean '/a (b)'"}}) {
    const cli::ChildResult run =
        workspace.Shell(Format("sdastrip board extract a.kicad_pcb {}", options));
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.messages, HasSubstr(message));
  }
}

TEST(BoardExtract, WarnsOfAViaThatIsTooLargeForTheEdge) {
  const Workspace workspace;
  workspace.Write("a.kicad_pcb", MixedBoard().Text());
  const auto warnings = [&](const std::string& rise) {
    return WarningsOf(workspace.Ask("board extract a.kicad_pcb --nets B -o a.lib --rise " + rise),
                      "discontinuity");
  };
  EXPECT_THAT(
      warnings("20p"),
      testing::ElementsAre(HasSubstr("too large to be lumped for edges faster than 31.59 ps")));
  EXPECT_THAT(warnings("40p"), testing::IsEmpty());
}

}  // namespace
}  // namespace sdastrip::test
