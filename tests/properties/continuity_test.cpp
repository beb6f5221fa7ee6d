// No result jumps where a method switches, or anywhere else.
#include <gtest/gtest.h>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/thick/wave_correction.h"
#include "tests/support/lines.h"
#include "tests/support/random_lines.h"

namespace sdastrip::test {
namespace {

// The largest relative change of a mode's eps_eff or of the impedance matrix's eigenvalues. Unlike
// the modes' own z, these are defined for modes of one speed too.
double ChangeBetween(const LinePoint& point, const LinePoint& other) {
  const auto impedances = [](const LinePoint& own) {
    return SymmetricEigensystem(Inverse(WavesOf(own.constants, own.frequency).admittance).real())
        .values;
  };
  const auto permittivities = [](const LinePoint& own) {
    return ModalProducts(own.constants.inductance, own.constants.capacitance);
  };
  return std::max(
      (impedances(point).cwiseQuotient(impedances(other)).array() - 1.0).abs().maxCoeff(),
      (permittivities(point).cwiseQuotient(permittivities(other)).array() - 1.0).abs().maxCoeff());
}

// Each entry of each parameter in turn.
std::string ExpectSmooth(const std::string& words, double frequency) {
  Diagnostics diagnostics;
  const LinePoint point = Open(words).Solve({frequency}, diagnostics).front();
  if (HasCode(diagnostics, Code::kUnresolved)) return "warned of a mode that cannot be followed";
  const Card card = CardFrom(words);
  for (const auto& [name, value] : card) {
    const ParameterType type = FindParameter(name).type;
    for (std::size_t entry = 0; entry < value.numbers.size(); ++entry) {
      if ((type != ParameterType::kNumber && type != ParameterType::kList) ||
          value.numbers[entry] == 0.0 || name == "length" || name == "net")
        continue;
      // Sections with levels are slow, and have long lists.
      if (card.contains("y") && entry > 0 && entry + 1 < value.numbers.size()) continue;
      Card changed = card;
      // What counts of a box is the clearance, which may be a thousandth of it.
      const SectionValues section = Open(words).Section();
      const double occupied =
          name == "box" ? PatternWidth(section) + 2.0 * std::abs(section.offset) : 0.0;
      changed[name].numbers[entry] += 0.001 * (value.numbers[entry] - occupied);
      Diagnostics own;
      const LinePoint other =
          LineSource(ResolveLine(changed, "", own), 1).Solve({frequency}, own).front();
      const double change = ChangeBetween(point, other);
      const bool is_warned = HasCode(own, Code::kVias) || HasCode(diagnostics, Code::kVias) ||
                             HasCode(own, Code::kLeak) != HasCode(diagnostics, Code::kLeak);
      EXPECT_TRUE(change < 0.01 || is_warned) << name << entry + 1 << " moves it by " << change;
    }
  }
  return MessagesOf(diagnostics).empty() ? "smooth" : "smooth but for warned onsets";
}

TEST(RandomLines, ATenthOfAPerCentMovesNoResultByOnePerCent) {
  ForRandomLines(60, Kinds::kCrossSections,
                 [](const RandomLine& line) { return ExpectSmooth(line.words, line.frequency); });
}

// These were the places of the largest jumps: a contrast of 1.3, and a mode within 4 % of the
// parallel-plate wave.
TEST(Continuity, StriplinesInAnyTwoDielectrics) {
  for (const std::string strips :
       {"w=0.15m", "w=0.1m,0.2m s=0.15m", "w=0.12m,0.12m s=0.2m t=17u tand=0.02"}) {
    const std::string words = strips + " h=0.2m er=3 h_above=0.25m cover=true er_above=";
    LinePoint last = PointOf(words + "2.2", 10e9);
    const int steps = strips.ends_with("tand=0.02") ? 100 : 1000;
    for (int step = 1; step <= steps; ++step) {
      const LinePoint point =
          PointOf(words + Format("{}", 2.2 * std::exp(1.0 * step / steps)), 10e9);
      ASSERT_LT(ChangeBetween(point, last), 1.0 / steps) << strips << step;
      last = point;
    }
  }
}

struct Switch {
  std::string what;
  std::string words;  // A later word overrides an earlier one.
  std::string beyond;
  double tolerance;
  double frequency = 10e9;
};

TEST(Continuity, AcrossEveryChangeOfMethod) {
  const std::string stripline =
      "w=0.1m,0.2m s=0.15m h=0.2m er=4 h_above=0.3m er_above=4 cover=true ";
  const std::string etched = kBoardPair + "w_top=0.18m er_mask=3.5 ";
  const std::vector<Switch> switches{
      {"one medium, solved statically", stripline, "er_above=4.000001", 1e-6},
      {"one medium without a cover", "w=1m h=1m er=1 ", "er=1.000001", 2e-6},
      {"one loss tangent", stripline + "tand=0.02 tand_above=0.02 ", "tand=0.0200001", 1e-6},
      {"real arithmetic without loss", kGaAsPair, "tand=1e-9", 2e-6},
      {"mirror symmetry", kGaAsPair, "w2=0.6000001m", 2e-6},
      {"a mirrored mesh", kBoardPair, "w2=0.2000001m", 1e-3},
      {"a centred box", kGaAsPair + "box=4m ", "offset=1n", 2e-6},
      {"merged layers", "w=0.6m h=0.3m,0.3m er=9.7,9.7 ", "er2=9.700001", 2e-6},
      {"a layer of no height", "w=0.6m h=0.6m,0 er=9.7,2.2 ", "h2=1e-10", 2e-6},
      {"open sides", kGaAsPair, "box=1", 1e-5},
      {"no walls around a stitched line", stripline + "er_above=3 ", "box=2m", 2e-3},
      {"thin metal", kGaAsPair, "t=1e-10 rho=0", 1e-5},
      {"perfect metal", kBoardPair + "rho=0 ", "rho=1e-12", 1e-3},
      {"edges on two levels that agree", "w=0.2m x=0,0 y=0,0.1m t=35u h=0.2m er=9 ", "x2=1e-14",
       1e-5, 40e9},
      {"strips on one level", kBoardPair + "w_top=0.18m mask=20u er_mask=3.5 y=0,0 ", "y2=1e-10",
       3e-4},
      {"strips of one thickness", kBoardPair + "w_top=0.18m ", "thickness2=35.01u", 1e-3},
      {"an isotropic layer", kGaAsPair, "er_xy=12.200001", 2e-6},
      {"an insulating layer", kBoardPair, "sigma=1e-6", 1e-3},
      {"a ground strip that touches the wall",
       "w=0.2m,0.5m s=0.1m net=1,0 h=0.2m er=4 box=2m offset=0.6m ", "offset=0.5997m", 2e-3},
      {"smooth metal", kBoardPair, "rough=1e-12", 1e-6},
      {"no mask", kBoardPair, "mask=1e-9 er_mask=3.5", 1e-3},
      {"a mask that closes the foot of the gap", etched + "mask=72u ", "mask=72.2u", 1e-3},
      {"a mask that fills the gap", etched + "mask=81.6u ", "mask=81.75u", 1e-3},
      {"the default of stitched, where vias do not matter",
       "w=0.6m h=0.6m er=9.7 h_above=6m er_above=1.0149 cover=true ", "er_above=1.0151", 1e-3,
       1e8}};
  for (const Switch& change : switches) {
    EXPECT_LT(ChangeBetween(PointOf(change.words, change.frequency),
                            PointOf(change.words + change.beyond, change.frequency)),
              change.tolerance)
        << change.what;
  }
}

// The solver leaves the static field, and changes its quadrature and basis, as the frequency rises.
TEST(Continuity, OverFrequency) {
  for (const std::string& words :
       {kGaAsPair, std::string("w=0.15m h=0.2m er=3 h_above=0.3m er_above=4 cover=true"),
        std::string("kind=cpw w=1.7m s=0.5m h=1.55m er=4.4"),
        std::string("w=1m h=1m er=12.2 h_above=1m er_above=1 cover=true")}) {
    const auto at = [&](int step) { return PointOf(words, std::pow(1.05, step)); };
    std::array<LinePoint, 3> points{at(0), at(1), at(2)};
    for (int step = 3; points.back().frequency < 10e9; ++step) {
      points = {points[1], points[2], at(step)};
      const double before = ChangeBetween(points[0], points[1]);
      ASSERT_LT(ChangeBetween(points[1], points[2]), 1.5 * before + 3e-6)
          << words << points[2].frequency;
    }
  }
}

// The mesh gains and loses lines as the sizes change.
TEST(Continuity, AsTheMeshChanges) {
  const auto at = [](int step) {
    return PointOf(kBoardPair + Format("t={}", 10e-6 * std::pow(1.01, step)), 10e9);
  };
  LinePoint last = at(0);
  for (int step = 1; step < 200; ++step) {
    const LinePoint point = at(step);
    ASSERT_LT(ChangeBetween(point, last), 2e-3) << step;
    last = point;
  }
}

}  // namespace
}  // namespace sdastrip::test
