// Several levels, nets, and uniaxial and conducting layers, against exact results.
#include <gmock/gmock.h>

#include <utility>

#include "sda/base/format.h"
#include "sda/geometry/layers.h"
#include "sda/geometry/stitching.h"
#include "sda/spectral/thin_solver.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

void ExpectSameLine(const std::string& words, const std::string& other, double frequency,
                    double tolerance) {
  const LineConstants first = PointOf(words, frequency).constants;
  const LineConstants second = PointOf(other, frequency).constants;
  EXPECT_LT(RelativeError(first.inductance, second.inductance), tolerance) << words;
  EXPECT_LT(RelativeError(first.capacitance, second.capacitance), tolerance) << words;
}

// Cohn 1960. The fringing terms are exact for strips so wide that their edges do not interact.
TEST(Levels, BroadsideStriplineMatchesCohn) {
  for (const double gap : {0.01, 0.1, 0.3, 0.7}) {
    constexpr double kWidth = 3.0;
    const std::vector<Mode> modes =
        ModesOf(Format("w={}m x=0,0 y=0,{}m h={}m er=4 h_above={}m er_above=4 cover=true", kWidth,
                       gap, (1.0 - gap) / 2.0, (1.0 + gap) / 2.0),
                1e9);
    const double fringe = (-std::log(1.0 - gap) - gap / (1.0 - gap) * std::log(gap)) / kPi;
    const double scale = kMu0 * kLightSpeed / 4.0;
    EXPECT_EQ(modes[0].name, "even");
    EXPECT_NEAR(modes[0].impedance.real() *
                    (kWidth / (1.0 - gap) + 2.0 * std::numbers::ln2 / kPi + fringe) / scale,
                1.0, 2e-6)
        << gap;
    EXPECT_NEAR(
        modes[1].impedance.real() * (kWidth / (1.0 - gap) + kWidth / gap + fringe / gap) / scale,
        1.0, 2e-6)
        << gap;
  }
}

TEST(Levels, TheOriginOfHeightsDoesNotMatter) {
  const std::string strips = "w=0.5m,0.3m x=-0.2m,0.35m ";
  const std::string plain = strips + "y=0,0.15m h=0.4m er=9.7 h_above=0.15m er_above=3";
  ExpectSameLine(plain, strips + "y=-0.15m,0 h=0.15m,0.4m er=3,9.7", 30e9, 1e-9);
  ExpectSameLine(plain, strips + "y=0.4m,0.55m h_above=0.4m,0.15m er_above=9.7,3", 30e9, 1e-9);
  ExpectSameLine(
      plain, strips + "y=0,-0.15m h=0.15m er=3 ground=false h_above=0.4m er_above=9.7 cover=true",
      30e9, 1e-9);
}

TEST(Levels, AStripInsideALayerIsOneWhereThatLayerIsSplit) {
  ExpectSameLine("w=0.3m,0.2m s=0.1m y=-0.1m h=0.4m er=9.7 t=20u",
                 "w=0.3m,0.2m s=0.1m h=0.3m er=9.7 h_above=0.1m er_above=9.7 t=20u", 30e9, 1e-4);
  ExpectSameLine("w=0.3m,0.2m x=0,0.1m y=-0.1m,0 h=0.4m er=9.7",
                 "w=0.3m,0.2m x=0,0.1m y=-0.1m,0 h=0.1m,0.3m er=9.7,9.70000001", 30e9, 2e-6);
}

TEST(Levels, StripsAtNearlyOneHeightAreCoplanar) {
  ExpectSameLine(kGaAsPair + "er=1 h_above=1m er_above=1 y=0,1n", kGaAsPair + "er=1", 10e9, 3e-6);
}

// Stretching y makes a uniaxial layer isotropic, in the static field.
TEST(Uniaxial, IsAStretchedIsotropicLayer) {
  const std::string strips = "w=0.3m,0.2m x=0,0.2m dispersion=false ";
  const ComplexMatrix uniaxial =
      PointOf(strips + "y=-0.1m,0 h=0.4m er=4 er_xy=9", 0.0).constants.capacitance;
  EXPECT_LT(RelativeError(uniaxial,
                          PointOf(strips + "y=-0.15m,0 h=0.6m er=6", 0.0).constants.capacitance),
            2e-6);
  const std::string thick = "w=0.3m,0.2m s=0.1m t=35u rho=0 ";
  EXPECT_LT(RelativeError(PointOf(thick + "h=0.4m er=4 er_xy=9", 0.0).constants.capacitance,
                          PointOf(thick + "h=0.6m er=6", 0.0).constants.capacitance),
            5e-4);
}

class GeneralProportions : public testing::TestWithParam<std::string> {};

// Against the same method with nearly twice the orders, and so other nests.
TEST_P(GeneralProportions, ConvergeWithNoKnobTurned) {
  LineSource line = Open(GetParam());
  const SectionValues flat = Flattened(line.Section());
  const ThinSolver finer(flat, 20e9, 1e-10);
  Diagnostics diagnostics;
  for (const LinePoint& point : line.Solve({1e6, 5e9}, diagnostics)) {
    const LineConstants expected = finer.Solve(point.frequency).constants;
    // Side grounds add the dispersion of their vias to this solution.
    const LineConstants found =
        WithViaFence(flat) ? ThinSolver(flat, 5e9, kUsualTolerance).Solve(point.frequency).constants
                           : point.constants;
    EXPECT_LT(RelativeError(found.inductance, expected.inductance), 2e-5);
    EXPECT_LT(RelativeError(found.capacitance, expected.capacitance), 2e-5);
  }
  EXPECT_FALSE(HasCode(diagnostics, Code::kBasis));
}

INSTANTIATE_TEST_SUITE_P(
    Cases, GeneralProportions,
    testing::Values("w=0.2m,30m x=0,0 y=0,-0.1m net=1,0 h=1.5m er=4.4",
                    "w=0.2m,0.2m,30m x=-9m,5m,0 y=0,0,-0.1m net=1,2,0 h=1.5m er=4.4 ground=false",
                    "w=0.2m,10m x=4.7m,0 y=0,-0.1m net=1,0 h=1.5m er=4.4",
                    "w=15m,0.1m,15m s=0.05m net=0,1,0 h=0.2m er=4.4",
                    "w=1m,1m x=0,0.3m y=0,20u h=0.2m er=4.4 h_above=20u er_above=3",
                    "w=3m,0.1m x=0,0.4m y=0,50u h=0.2m er=4.4 h_above=50u er_above=3",
                    "w=5m,0.2m,4m x=-2.5m,-2m,3m y=-0.1m,0,-0.1m net=0,1,0 box=10m h=1m er=4"));

TEST(Nets, AWideGroundStripIsAPlane) {
  const std::string microstrip = "w=0.2m h=0.1m er=4.4";
  const std::string finite = "w=0.2m,40m x=0,0 y=0,-0.1m net=1,0 h=0.1m er=4.4 ground=false";
  ExpectSameLine(finite, microstrip, 1e6, 1e-4);
  ExpectSameLine(finite, microstrip, 20e9, 1e-3);
}

TEST(Nets, GroundsOnTheWallsMakeACoplanarLine) {
  const std::string box = " h=0.5m er=9.8 h_above=1m er_above=1 cover=true box=1.4m";
  const Mode strips = ModesOf("w=0.5m,0.2m,0.5m s=0.1m net=0,1,0" + box, 20e9).front();
  EXPECT_NEAR(strips.permittivity.real() /
                  ModesOf("kind=cpw w=0.2m s=0.1m" + box, 20e9).front().permittivity.real(),
              1.0, 2e-6);
}

TEST(Nets, JoinTheMatricesOfSeparateStrips) {
  const std::string words = "w=0.3m,0.2m,0.25m,0.2m s=0.2m h=0.2m er=4.3 ";
  for (const auto& [frequency, tolerance] : {std::pair(0.0, 1e-9), {20e9, 2e-4}}) {
    const LineConstants strips = PointOf(words, frequency).constants;
    const Matrix members = (Matrix(4, 2) << 0, 1, 0, 0, 1, 0, 1, 0).finished();
    const LineConstants nets = PointOf(words + "net=2,0,1,1", frequency).constants;
    EXPECT_LT(RelativeError(nets.capacitance, Congruence(strips.capacitance, members)), tolerance);
    EXPECT_LT(
        RelativeError(Inverse(nets.inductance), Congruence(Inverse(strips.inductance), members)),
        tolerance);
  }
}

// One strip of that width would resonate at 15 GHz, and the mode would move into it.
TEST(Nets, AWidePourHasNoResonance) {
  double last = 0.0;
  for (int gigahertz = 5; gigahertz <= 45; gigahertz += 5) {
    const Mode mode =
        ModesOf("w=5m,0.3m,5m s=0.15m net=0,1,0 h=0.2m er=4.4", gigahertz * 1e9).front();
    EXPECT_GT(mode.permittivity.real(), std::exchange(last, mode.permittivity.real()));
    EXPECT_NEAR(mode.impedance.real(), 53.4, 0.5);
  }
}

TEST(Nets, ASurfaceWavePassesAShieldedModeBy) {
  Diagnostics diagnostics;
  const Mode mode = DescribeModes(Open("w=50u,20u,50u s=10u net=0,1,0 h=300u er=11.9 ground=false")
                                      .Solve({200e9}, diagnostics)
                                      .front())
                        .front();
  EXPECT_EQ(mode.confinement, Confinement::kLeaky);
  EXPECT_NEAR(mode.permittivity.real(), 6.45, 0.1);
  EXPECT_TRUE(HasCode(diagnostics, Code::kLeak));
}

TEST(Conduction, InOneMediumGIsCTimesSigmaOverEps) {
  for (const std::string metal : {"", " t=20u"}) {
    const std::string words =
        "w=0.2m,0.3m s=0.1m h=0.2m er=4 h_above=0.3m er_above=4 cover=true dispersion=false" +
        metal;
    const ComplexMatrix capacitance = PointOf(words, 1e6).constants.capacitance;
    for (const double frequency : {0.0, 1.0, 1e6, 1e10}) {
      const LineConstants line = PointOf(words + " sigma=0.1 sigma_above=0.1", frequency).constants;
      EXPECT_LT(RelativeError(line.Conductance(frequency).cast<Complex>(),
                              capacitance * (0.1 / (4.0 * kEpsilon0))),
                5e-4)
          << frequency;
      EXPECT_LT(RelativeError(line.capacitance, capacitance), 5e-4) << frequency;
    }
  }
}

// Hasegawa, Furukawa and Yanai 1971: a wide strip, with C of the oxide and L of the whole height.
TEST(Conduction, TheSlowWaveOfAWideStrip) {
  const std::string words = "w=20m h=1u,100u er=3.9,11.9 sigma=0,1000";
  const double slow = ModesOf(words, 1e5).front().permittivity.real();
  const double inductance = PointOf("w=20m h=101u er=1", 0.0).constants.inductance(0).real();
  EXPECT_NEAR(slow / (inductance * kEpsilon0 * 3.9 * 20e-3 / 1e-6 * Square(kLightSpeed)), 1.0,
              1e-3);
}

TEST(Conduction, OxideInsulatesAtAnyFrequencyAndContactConducts) {
  const LineConstants insulated =
      PointOf("w=20u h=1u,300u er=4,11.9 sigma=0,1e4 t=1u", 1.0).constants;
  EXPECT_EQ(insulated.leakage.size(), 0);
  EXPECT_LT(std::abs(insulated.capacitance(0).imag()), 1e-9 * insulated.capacitance(0).real());
  // Two strips on a floating layer leak only into each other.
  const Matrix leakage =
      PointOf("w=20u,20u s=10u h=50u,5u er=11.9,4 sigma=10,0", 1e3).constants.leakage;
  EXPECT_GT(leakage(0, 0), 1.0);
  EXPECT_NEAR(leakage.sum() / leakage(0, 0), 0.0, 1e-5);
}

TEST(Conduction, BothSearchesFindTheSameModes) {
  const double conductivity = 0.01 * kTwoPi * 20e9 * kEpsilon0 * 11.9;
  const auto words = [&](double factor) {
    return Format("w=0.3m,0.2m s=0.1m h=0.4m er=11.9 sigma={}", factor * conductivity);
  };
  ExpectSameLine(words(0.99999), words(1.00001), 20e9, 2e-6);
}

TEST(Conduction, TheLeakageIsTheLimitOfG) {
  const std::string words =
      "w=4u,70u,11u x=-10u,39u,5u y=0,0,9u net=1,0,1 t=0.4u h=60u er=11.9 sigma=1 ground=false "
      "h_above=15u er_above=4.1 ";
  for (const std::string more : {"box=92u", "box=92u x=10u,-39u,-5u", "net=1,0,2"}) {
    const LineConstants line = PointOf(words + more, 1e5).constants;
    EXPECT_NEAR(line.leakage(0) / line.Conductance(1e5)(0), 1.0, 1e-5) << more;
  }
}

}  // namespace
}  // namespace sdastrip::test
