// Random circuits round every kind of line, beside the same circuits with ngspice's own elements.
#include <gtest/gtest.h>

#include "models/table/network.h"
#include "sda/base/format.h"
#include "sda/base/text.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"
#include "tests/support/random_lines.h"

namespace sdastrip::test {
namespace {

// The line as a subcircuit "tl", with the pins near.. near_ref far.. far_ref.
struct LinePair {
  std::string ours;
  std::string peer;
  Index strips = 1;
  bool is_same_line = false;  // Else they agree only at DC.
};

std::string PinsOf(const std::string& stem, Index strips) {
  std::string pins;
  for (Index strip = 0; strip < strips; ++strip) pins += Format("{}{} ", stem, strip);
  return pins;
}

std::string DrawWords(Dice& dice, bool& is_same_line) {
  const double length = dice.Between(0.02, 0.3);
  const double impedance = dice.Between(30.0, 120.0);
  const int kind = dice.Count(14);
  is_same_line = kind <= 6;
  if (kind <= 3) return Format("z0={} delay={} length={}", impedance, 6e-9 * length, length);
  if (kind == 4) {
    return Format("w={} h=0.2m er=4 h_above=0.2m er_above=4 cover=true length={}",
                  dice.Between(0.1e-3, 0.3e-3), length);
  }
  if (kind <= 6) {
    return Format("l={} c={} r={} length={}", 6e-9 * impedance, 6e-9 / impedance,
                  dice.Between(0.01, 100.0), length);
  }
  const std::vector<std::string> others{
      "w=0.35m h=0.2m er=4.4 tand=0.02",
      "w=0.35m h=0.2m er=4.4 tand=0.02 t=35u",
      kGaAsPair,
      kBoardPair,
      kThreeStrips,
      "kind=cpw w=0.8m s=0.25m h=0.5m er=3.66 tand=0.004",
      "kind=slot s=0.2m h=0.635m er=9.8 ground=false fz=1g",
      "w=0.3m,0.2m,0.3m s=0.2m net=1,0,2 h=0.2m er=4.3",
      "w=0.2m n=9 s=0.4m h=0.15m er=4.2 dispersion=false",
      Format("z0={} delay={} loss=0.5", impedance, 6e-9 * length),
      Format("z0=110,85 delay={},{} loss=0.5,0.6", 6e-9 * length, 5.7e-9 * length),
      "l=300n c=120p r=2 g=1m rs=1m gd=10p"};
  return Format("{} length={}", others[dice.Count(static_cast<int>(others.size())) - 1], length);
}

// LTRA joins its references at DC, so it cannot stand in if they are apart.
LinePair DrawLine(Dice& dice, bool has_one_reference) {
  LinePair pair;
  const std::string words = DrawWords(dice, pair.is_same_line);
  LineSource line = Open(words);
  pair.strips = line.Conductors();
  const std::string near = PinsOf("n", pair.strips);
  const std::string far = PinsOf("f", pair.strips);
  pair.ours = pair.peer = Format(".subckt tl {}nr {}fr\n", near, far);
  pair.ours += Format("A1 [{}] nr [{}] fr line\n", near, far) + ModelCard(words) + ".ends\n";
  const DcNetwork at_dc = DcNetworkOf(line.DcResistance(), line.DcLeakage(), line.Length());
  double impedance = 50.0;
  double slowness = 6e-9;
  if (pair.is_same_line) {
    const LineConstants constants = line.Table()->At(1e9);
    impedance = std::sqrt((constants.inductance(0) / constants.capacitance(0)).real());
    slowness = std::sqrt((constants.inductance(0) * constants.capacitance(0)).real());
  }
  for (Index strip = 0; strip < pair.strips; ++strip) {
    const double resistance = at_dc.resistance(strip, strip);
    if (resistance == 0.0) {
      pair.peer += Format("T{0} n{0} nr f{0} fr z0={1} td={2}\n", strip, impedance,
                          slowness * line.Length());
      continue;
    }
    pair.is_same_line &= has_one_reference;
    pair.peer +=
        pair.is_same_line
            ? Format("O{0} n{0} nr f{0} fr lossy\n.model lossy ltra r={1} l={2} c={3} len={4}\n",
                     strip, resistance / line.Length(), slowness * impedance, slowness / impedance,
                     line.Length())
            : Format("R{0} n{0} m{0} {1}\nT{0} m{0} nr f{0} fr z0=50 td={2}\n", strip, resistance,
                     slowness * line.Length());
    if (const double leakage = at_dc.leakage(strip, strip); leakage > 0.0)
      pair.peer += Format("Rn{0} n{0} nr {1}\nRf{0} f{0} fr {1}\n", strip, 1.0 / leakage);
  }
  pair.peer += ".ends\n";
  return pair;
}

double AnyResistance(Dice& dice) {
  return dice.Chance(0.5) ? dice.Between(1.0, 1e3) : dice.Between(1e3, 1e11);
}

std::string Inverter(const std::string& name, const std::string& input, const std::string& output,
                     const std::string& side, double width) {
  return Format("Mn{0} {2} {1} {3} {3} n w={4} l=0.5u\nMp{0} {2} {1} v{3} v{3} p w={5} l=0.5u\n",
                name, input, output, side, width, 2.4 * width);
}

// The near side is on node 0 with the supply v0, and the far side on "ref" with vref.
std::string Driver(Dice& dice, const std::string& node) {
  const bool starts_high = dice.Chance(0.5);
  const std::string source =
      Format("Vg{0} g{0} 0 pulse({1} {2} 0.5n {3} {3} 3n)\n", node, starts_high ? 3.3 : 0.0,
             starts_high ? 0.0 : 3.3, dice.Between(0.5e-9, 1.5e-9));
  switch (dice.Count(7)) {
    case 1:
      return source +
             Format("Qd{0} v0 g{0} {0} q\nRe{0} {0} 0 {1}\n", node, dice.Between(100.0, 1e4));
    case 2:
      return source + Format("Rb{0} g{0} b{0} 2k\nQd{0} {0} b{0} 0 q\nRc{0} {0} v0 {1}\n", node,
                             dice.Between(100.0, 1e5));
    case 3:
      return source + Format("Md{0} {0} g{0} 0 0 n w=50u l=0.5u\nRu{0} {0} v0 {1}\n", node,
                             dice.Between(100.0, 1e8));
    case 4:
    case 5:
      return source + Format("Rs{0} g{0} {0} {1}\n", node, AnyResistance(dice));
    default:
      return source + Inverter("d" + node, "g" + node, node, "0", dice.Between(5e-6, 200e-6));
  }
}

std::string Receiver(Dice& dice, const std::string& node, const std::string& side) {
  std::string cards;
  if (dice.Chance(0.5))
    cards += Inverter("r" + node, node, "y" + node, side, 10e-6) +
             Format("Cy{0} y{0} {1} 50f\n", node, side);
  if (dice.Chance(0.3)) cards += Format("Du{0} {0} v{1} d\nDl{0} {1} {0} d\n", node, side);
  if (dice.Chance(0.2)) {
    cards += Format("Rq{0} {0} q{0} 5k\nQr{0} c{0} q{0} {1} q\nRr{0} c{0} v{1} 1k\n", node, side);
  }
  if (dice.Chance(0.4))
    cards += Format("Cl{0} {0} {1} {2}\n", node, side, dice.Between(0.3e-12, 1e-11));
  if (cards.empty() || dice.Chance(0.4))
    cards += Format("Rl{0} {0} {1} {2}\n", node, side, AnyResistance(dice));
  return cards;
}

struct RandomCircuit {
  LinePair line;
  std::string cards;
  std::string far_side = "0";
  std::string topology;
};

RandomCircuit DrawCircuit(Index seed) {
  Dice dice(seed);
  const std::vector<std::string> topologies{"one line",   "one line",          "one line",
                                            "in series",  "in parallel",       "a loop",
                                            "a DC block", "its own reference", "floating"};
  const std::string& topology = topologies[dice.Count(static_cast<int>(topologies.size())) - 1];
  const bool has_one_reference = topology != "its own reference" && topology != "floating";
  RandomCircuit circuit{.line = DrawLine(dice, has_one_reference), .topology = topology};
  const Index strips = circuit.line.strips;
  std::string& cards = circuit.cards;
  cards =
      ".model n nmos level=1 vto=0.6 kp=120u lambda=0.05 cgso=3e-10 cgdo=3e-10\n"
      ".model p pmos level=1 vto=-0.6 kp=50u lambda=0.05 cgso=3e-10 cgdo=3e-10\n"
      ".model d d is=1e-14 cjo=0.5p rs=1\n.model q npn bf=100 cje=0.5p cjc=0.3p tf=20p\n"
      "V0 v0 0 3.3\n";
  const auto join = [&](const std::string& from, const std::string& to, const std::string& side) {
    cards +=
        Format("X{} {}0 {}{} tl\n", cards.size(), PinsOf(from, strips), PinsOf(to, strips), side);
  };
  if (!has_one_reference) {
    circuit.far_side = "ref";
    cards += "Vref vref ref 3.3\n";
    if (topology != "floating")
      cards += Format("Vlift lift 0 1.5\nRlift lift ref {}\n", dice.Between(1.0, 1e7));
  }
  if (topology == "in series" || topology == "a loop") {
    join("a", "m", "0");
    join("m", "z", "0");
  }
  if (topology == "in parallel") join("a", "z", "0");
  if (topology != "in series") join(topology == "a DC block" ? "m" : "a", "z", circuit.far_side);
  for (Index strip = 0; strip < strips; ++strip) {
    if (topology == "a DC block")
      cards += Format("Cb{0} a{0} m{0} 1n\nRbias{0} z{0} 0 {1}\n", strip, AnyResistance(dice));
    cards += Driver(dice, Format("a{}", strip));
    cards += Receiver(dice, Format("z{}", strip), circuit.far_side);
  }
  cards += circuit.line.is_same_line ? ".tran 5p 6n\n" : ".tran 50p 6n\n";
  return circuit;
}

// In seconds of the processor. A run takes a tenth of one, but T may hang on a floating side.
constexpr int kPatience = 2;

int FallBacks(const Outcome& run) {
  return CountOf(run.log, "Starting") + CountOf(run.log, "Transient op started");
}

Waveform Across(const Outcome& run, const std::string& node, const std::string& side) {
  return run[side == "0" ? node : Format("v({},{})", node, side)];
}

TEST(RandomCircuits, RunAsReliablyAsNgspicesOwnLinesAndAgreeWithThem) {
  const Outcomes outcomes = ForRandomSeeds(500, [](Index seed) -> std::string {
    RandomCircuit circuit = DrawCircuit(seed);
    // An ngspice that has no KLU ignores the option.
    if (seed % 2 == 1) circuit.cards += ".option klu\n";
    SCOPED_TRACE(circuit.line.ours + circuit.line.peer + circuit.cards);
    const Outcome ours = RunCircuitWithin(10 * kPatience, circuit.line.ours + circuit.cards);
    const Outcome peer = RunCircuitWithin(kPatience, circuit.line.peer + circuit.cards);
    if (peer.failed)
      return circuit.topology + (ours.failed ? ": neither runs" : ": only ours runs");
    EXPECT_FALSE(ours.failed) << ours.log;
    EXPECT_LE(FallBacks(ours), FallBacks(peer)) << ours.log;
    // That last resort stops before slow nodes have settled.
    if (CountOf(peer.log, "Transient op started") > 0) return circuit.topology + ": both run";
    for (Index strip = 0; strip < circuit.line.strips; ++strip) {
      for (const auto& [stem, side] :
           {std::pair<std::string, std::string>("a", "0"), {"z", circuit.far_side}}) {
        const std::string node = Format("{}{}", stem, strip);
        const Waveform own = Across(ours, node, side);
        const Waveform other = Across(peer, node, side);
        // ngspice's own tolerance, of the supply.
        EXPECT_NEAR(own.values.front(), other.values.front(), 3.3e-3) << node;
        if (!circuit.line.is_same_line) continue;
        EXPECT_LT(LargestDifference(own, other), 0.005 * 3.3) << node;
      }
    }
    return circuit.topology +
           (circuit.line.is_same_line ? ": same transient" : ": same operating point");
  });
  EXPECT_GT(outcomes.Share({"same transient"}), 0.3);
  EXPECT_GT(outcomes.Share({"same"}), 0.85);
}

}  // namespace
}  // namespace sdastrip::test
