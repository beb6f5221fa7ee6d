#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

const std::string kMeasuredCoplanar = "kind=cpw w=1.7m s=0.5m h=1.55m er=4.421 tand=0.0167 t=50u ";

class StitchedStripline
    : public testing::TestWithParam<std::tuple<std::string, std::string, std::string>> {};

TEST_P(StitchedStripline, KeepsItsStaticValuesToTenGigahertz) {
  const auto& [strips, heights, metal] = GetParam();
  for (const double below : {2.2, 3.5, 4.4, 6.0}) {
    for (const double above : {2.2, 3.52, 4.3, 6.0}) {
      const std::string words =
          Format("{} {} {} er={} er_above={} cover=true ", strips, heights, metal, below, above);
      const std::vector<Mode> expected = ModesOf(words + "dispersion=false", 1e6);
      Diagnostics diagnostics;
      for (const LinePoint& point : Open(words).Solve({1e6, 1e8, 2e9, 10e9}, diagnostics)) {
        const std::vector<Mode> modes = DescribeModes(point);
        for (std::size_t mode = 0; mode < modes.size(); ++mode) {
          EXPECT_LT(std::abs(modes[mode].impedance / expected[mode].impedance - 1.0), 2e-3)
              << words;
          EXPECT_LT(std::abs(modes[mode].permittivity / expected[mode].permittivity - 1.0), 2e-3)
              << words;
          EXPECT_LT(std::abs(modes[mode].propagation.real()), 1e-9) << words;
        }
      }
      EXPECT_THAT(MessagesOf(diagnostics), IsEmpty()) << words;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Boards, StitchedStripline,
                         testing::Combine(testing::Values("w=0.15m", "w=0.3m,0.3m s=0.4m"),
                                          testing::Values("h=0.2m h_above=0.2m",
                                                          "h=0.1m h_above=0.7m",
                                                          "h=1m h_above=0.5m"),
                                          testing::Values("", "t=35u rho=0")));

// Walls are solved exactly, so they are a check of the lattice that stands in for vias.
TEST(Stitching, GivesWhatWallsNearTheLineGive) {
  for (const std::string stack :
       {"w=0.15m h=0.2m er=3 h_above=0.2m er_above=3.899",
        "w=0.15m h=0.2m er=3 h_above=0.2m er_above=3.901",
        "w=0.12m h=0.15m er=4.4 h_above=0.15m er_above=3.38 t=17u tand=0.02",
        "w=0.12m h=0.15m er=4.4 h_above=0.15m er_above=3.40 t=17u tand=0.02"}) {
    const Mode stitched = ModesOf(stack + " cover=true", 10e9).front();
    const Mode boxed = ModesOf(stack + " cover=true box=1.5m", 10e9).front();
    EXPECT_LT(std::abs(stitched.impedance / boxed.impedance - 1.0), 2e-3) << stack;
    EXPECT_LT(std::abs(stitched.permittivity / boxed.permittivity - 1.0), 1e-3) << stack;
  }
  const std::string words = "w=0.15m h=0.2m er=3 h_above=0.2m er_above=3.901 cover=true ";
  EXPECT_NEAR(ModesOf(words, 10e9).front().impedance.real(), 62.7, 0.05);
  EXPECT_NEAR(ModesOf(words + "stitched=false", 10e9).front().impedance.real(), 71.7, 0.05);
}

// scikit-rf's CPWG100.s2p and CPWG200.s2p (BSD-3-Clause), by the eigenvalue method.
TEST(Stitching, AGroundedCoplanarLineMatchesItsMeasurement) {
  const std::vector<double> frequencies{1e9, 2e9, 3e9, 4e9, 5e9, 6e9, 7e9, 8e9, 9e9};
  const std::vector<double> losses{2.8, 5.05, 7.3, 9.49, 11.93, 14.05, 16.52, 19.06, 21.46};
  const std::vector<double> permittivities{2.827, 2.811, 2.805, 2.804, 2.805,
                                           2.809, 2.816, 2.823, 2.831};
  Diagnostics diagnostics;
  const std::vector<LinePoint> points = Open(kMeasuredCoplanar).Solve(frequencies, diagnostics);
  for (std::size_t index = 0; index < points.size(); ++index) {
    const Mode mode = DescribeModes(points[index]).front();
    EXPECT_NEAR(mode.permittivity.real() / permittivities[index], 1.0, 0.014) << index;
    EXPECT_NEAR(20.0 / std::numbers::ln10 * mode.propagation.real() / losses[index], 1.0, 0.047)
        << index;
  }
  EXPECT_THAT(MessagesOf(diagnostics), IsEmpty());
  Open(kMeasuredCoplanar + "stitched=false").Solve({9e9}, diagnostics);
  EXPECT_THAT(MessagesOf(diagnostics), Contains(HasSubstr("leaks")));
}

TEST(Stitching, KeepsTheDispersionOfTheLinesOwnField) {
  const std::string microstrip = "w=0.2m h=0.12m er=4.2 ";
  const Mode expected = ModesOf(microstrip, 40e9).front();
  ASSERT_GT(expected.permittivity.real(),
            1.015 * ModesOf(microstrip, 0.0).front().permittivity.real());
  for (const std::string more :
       {"kind=cpw s=5m", "h_above=20m er_above=1 cover=true stitched=true"}) {
    const Mode mode = ModesOf(microstrip + more, 40e9).front();
    EXPECT_LT(std::abs(mode.permittivity / expected.permittivity - 1.0), 2e-3) << more;
    EXPECT_LT(std::abs(mode.impedance / expected.impedance - 1.0), 1e-2) << more;
    EXPECT_EQ(mode.confinement, Confinement::kBound) << more;
  }
}

TEST(Stitching, IsTheDefaultWithoutAirAndTheResolvedLineSaysSo) {
  for (const auto& [more, stitched] : {std::pair("", false),
                                       {"h_above=0.2m er_above=3 cover=true", true},
                                       {"h_above=0.2m er_above=3 cover=true stitched=false", false},
                                       {"h_above=0.2m,1m er_above=3,1 cover=true", false},
                                       {"h_above=0.2m,0 er_above=3,1 cover=true", true},
                                       {"h_above=1m er_above=1.0006 cover=true", false},
                                       {"h_above=1m er_above=1 cover=true stitched=true", true},
                                       {"kind=cpw s=0.2m", true},
                                       {"kind=cpw s=0.2m ground=false", false}}) {
    const Card card = CardOf({Open(std::string("w=0.3m h=0.2m er=4 ") + more).Section()});
    EXPECT_EQ(card.at("stitched").numbers.front(), stitched ? 1.0 : 0.0) << more;
  }
}

TEST(Stitching, ACoveredLineWarnsFromWhereViasWouldChangeItByOnePerCent) {
  const std::string words = "w=0.6m h=0.6m er=9.7 h_above=6m er_above=1 cover=true ";
  int warned = 0;
  for (const double frequency : {0.1e9, 1e9, 2.5e9, 3.5e9, 10e9}) {
    const Mode open = ModesOf(words, frequency).front();
    const Mode stitched = ModesOf(words + "stitched=true", frequency).front();
    const double change = std::max(std::abs(open.impedance / stitched.impedance - 1.0),
                                   std::abs(open.permittivity / stitched.permittivity - 1.0));
    Diagnostics solved;
    Open(words).Solve({frequency}, solved);
    for (const Diagnostics& diagnostics :
         {solved, Open(words).RangeDiagnostics(frequency, frequency)}) {
      EXPECT_EQ(HasCode(diagnostics, Code::kVias), change > 0.01) << frequency;
      warned += HasCode(diagnostics, Code::kVias) ? 1 : 0;
    }
  }
  EXPECT_EQ(warned, 4);
}

TEST(Stitching, BetweenWallsAModeBelowTheStacksWaveDoesNotLeak) {
  Diagnostics diagnostics;
  Open("kind=cpw w=0.2m s=2m h=0.12m er=4.2 box=4.5m").Solve({40e9}, diagnostics);
  EXPECT_THAT(MessagesOf(diagnostics), Not(Contains(HasSubstr("leaks"))));
}

}  // namespace
}  // namespace sdastrip::test
