// What must hold for any board. SDASTRIP_SOAK multiplies the number of cases.
#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/board_bench.h"
#include "tests/support/random_lines.h"

namespace sdastrip::test {
namespace {

constexpr int kRandomNets = 3;

// Nets that wander side by side, with changes of width and layer, stubs and arcs, over planes that
// may have gaps or be missing.
DrawnBoard RandomBoard(Dice& dice, std::map<std::string, double>& lengths) {
  const bool has_inner = dice.Chance(0.7);
  const double height = dice.Between(0.08, has_inner ? 0.4 : 1.5);
  DrawnBoard board(has_inner ? std::vector{height, 1.0, height} : std::vector{height});
  const std::string plane = has_inner ? "In1.Cu" : "B.Cu";
  if (dice.Chance(0.7)) {
    board.Zone("GND", plane, {-60, -60}, {90, 60}, dice.Chance(0.8));
  } else if (dice.Chance(0.8)) {
    const double gap = dice.Between(3.0, 15.0);
    board.Zone("GND", plane, {-60, -60}, {gap, 60})
        .Zone("GND", plane, {gap + dice.Between(0.2, 2.0), -60}, {90, 60});
  }
  if (has_inner) board.Plane("In2.Cu");
  if (dice.Chance(0.3)) board.Zone("GND", "F.Cu", {0, -5}, {dice.Between(2.0, 8.0), -0.5});
  std::vector<Mm> spine{0.0};
  for (int leg = dice.Count(3); leg >= 0; --leg)
    spine.push_back(spine.back() + std::polar(dice.Between(2.0, 12.0),
                                              dice.Chance(0.5) ? 0.0 : 0.8 * dice.Share()));
  Mm offset = 0.0;
  for (int index = 0; index < kRandomNets; ++index) {
    const std::string net = Format("N{}", index);
    std::string layer = "F.Cu";
    double width = dice.Between(0.1, 0.3);
    Mm place = offset;
    board.Pad(net, 1, layer, place);
    for (std::size_t corner = 1; corner < spine.size(); ++corner) {
      const Mm next = spine[corner] + offset + Mm(0.0, dice.Chance(0.2) ? 0.1 * dice.Share() : 0.0);
      board.Path(net, layer, width, {place, next});
      lengths[net] += std::abs(next - std::exchange(place, next));
      if (dice.Chance(0.15)) width = dice.Between(0.1, 0.3);
      if (has_inner && dice.Chance(0.15)) {
        board.Via(net, place);
        layer = layer == "F.Cu" ? "B.Cu" : "F.Cu";
      }
    }
    if (index + 1 == kRandomNets && dice.Chance(0.5)) {
      board.Path(net, layer, width, {place, place + Mm(0.0, 1.5)})
          .Arc(net, layer, width, place + Mm(3.0, 0.0), 3.0, 180.0, 270.0);
      lengths[net] += 1.5 + 1.5 * kPi;
    }
    board.Pad(net, 2, layer, place);
    offset += Mm(0.0, dice.Between(0.7, 1.5));
  }
  return board;
}

TEST(RandomBoards, AreScannedWholeAndTheirCircuitsSettle) {
  ForRandomSeeds(3, [](Index seed) -> std::string {
    Dice dice(seed);
    std::map<std::string, double> lengths;
    const std::string board = RandomBoard(dice, lengths).Text({360.0 * dice.Share()});
    const Json scan = ScanOf(board, "--rise 500ps --threads 1");
    for (const Json& net : scan["nets"]) {
      const double length = 1e-3 * lengths.at(net["name"]);
      EXPECT_NEAR(net["length"], length, 1e-8);
      EXPECT_THAT(kLightSpeed * net["delay"].get<double>() / length,
                  testing::AllOf(testing::Gt(1.0), testing::Lt(2.3)));
      EXPECT_THAT(net["z"].get<double>(), testing::AllOf(testing::Gt(15.0), testing::Lt(500.0)));
    }
    EXPECT_EQ(scan["nets"].size() + WarningsOf(scan, "left_out").size(), kRandomNets);
    for (const Json& pair : scan["pairs"])
      EXPECT_LT(std::max(pair["near"].get<double>(), pair["far"].get<double>()), 0.6);
    if (scan["nets"].size() < kRandomNets) return "warned of a net that is left out";

    const Outcome run = RunCircuit(ExtractedCards(board, "--nets N0,N1 --rise 500ps --threads 1") +
                                   "R1 source N0_1 50\nR2 N0_2 0 50\nR3 N1_1 0 50\nR4 N1_2 0 50\n" +
                                   RampAndAnalysis(500e-12, 8e-9));
    EXPECT_NEAR(run["n0_2"].values.back(), 1.0, 0.01);
    EXPECT_NEAR(run["n1_2"].values.back(), 0.0, 0.002);
    return CountOf(run.log, "misses tol") > 0 ? "settled, and warned of a missed fit" : "settled";
  });
}

}  // namespace
}  // namespace sdastrip::test
