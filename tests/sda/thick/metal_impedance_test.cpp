// Skin effect, thin planes, ground returns and roughness, against exact results.
#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "sda/thick/thick_metal.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

double ResistanceOf(const std::string& words, double frequency) {
  return PointOf(words + " dispersion=false", frequency).constants.Resistance(frequency)(0);
}

TEST(SkinEffect, HasNoRippleUpTo200Gigahertz) {
  const CrossSection section = Open(kBoardPair).Section();
  const ThickMetal usual(section);
  const ThickMetal finer(section, 2.0);
  for (int step = 0; step <= 40; ++step) {
    const double frequency = 200e9 * std::pow(1.35, -step);
    const auto resistance = [&](const ThickMetal& metal) {
      LineConstants line = metal.StaticConstants(frequency);
      metal.AddResistance(frequency, line);
      return line.Resistance(frequency)(0);
    };
    EXPECT_NEAR(resistance(usual) / resistance(finer), 1.0, 3e-3) << frequency;
  }
}

// Between perfect planes, the middle of a wide strip is a slab with the field on both faces.
TEST(SkinEffect, AWideStripIsASlab) {
  const auto conductance = [](double width, double frequency) {
    return 1.0 / ResistanceOf(Format("w={} t=10u rho=0 resistivity=1.724e-8 h=20u er=1 h_above=30u "
                                     "er_above=1 cover=true",
                                     width),
                              frequency);
  };
  for (const double frequency : {1e7, 3e8, 1e9, 7e9, 50e9, 200e9}) {
    const Complex decay = std::sqrt(kJ * kTwoPi * frequency * kMu0 / 1.724e-8);
    const double exact = (0.5 * 1.724e-8 * decay / std::tanh(decay * 5e-6)).real();
    EXPECT_NEAR(exact * (conductance(4e-3, frequency) - conductance(2e-3, frequency)) / 2e-3, 1.0,
                1e-2)
        << frequency;
  }
}

// Carson's integral for a line current over a sheet of any thickness.
TEST(ThinPlane, HasTheResistanceOfTheExactIntegral) {
  constexpr double kHeight = 10e-6;
  for (const double thickness : {0.1e-6, 0.5e-6, 5e-6}) {
    for (const double frequency : {1e9, 1e10, 1e11}) {
      const Complex s = kJ * kTwoPi * frequency;
      Complex integral = 0.0;
      constexpr double kStep = 2e-4 / kHeight;
      for (int node = 0; node < 50000; ++node) {
        const double wavenumber = (node + 0.5) * kStep;
        const Complex decay = std::sqrt(Square(wavenumber) + s * kMu0 / 3e-8);
        const Complex tangent = std::tanh(decay * thickness);
        integral +=
            kStep * std::exp(-2.0 * wavenumber * kHeight) /
            (wavenumber + decay * (wavenumber + decay * tangent) / (decay + wavenumber * tangent));
      }
      const double resistance = ResistanceOf(
          Format("w=0.4u t=0.4u resistivity=0 rho=3e-8 h=9.8u er=1 t_ground={}", thickness),
          frequency);
      EXPECT_NEAR(resistance / (s * kMu0 / kPi * integral).real(), 1.0, 0.015)
          << thickness << ' ' << frequency;
    }
  }
}

TEST(ThinPlane, AThickOneIsEndlessAndACoverIsAGround) {
  EXPECT_NEAR(ResistanceOf(kBoardPair + "t_ground=35u", 5e9) / ResistanceOf(kBoardPair, 5e9), 1.0,
              4e-3);
  const std::string stripline = "w=10u t=1u h=5u er=4 h_above=6u er_above=4 cover=true ";
  EXPECT_NEAR(ResistanceOf(stripline + "t_cover=0.3u", 1e9) /
                  ResistanceOf(stripline + "t_ground=0.3u", 1e9),
              1.0, 1e-3);
  EXPECT_GT(ResistanceOf(stripline + "t_cover=0.3u t_ground=0.3u", 1e9),
            1.2 * ResistanceOf(stripline, 1e9));
}

TEST(GroundStrips, CarryTheReturnAtDcWhereThereIsNoPlane) {
  const std::string words =
      "w=0.4m,0.1m,0.1m,0.2m,0.6m s=0.1m net=0,1,1,2,0 t=10u resistivity=2e-8,1e-8,3e-8,2e-8,2e-8 "
      "h=0.2m er=4 ";
  const Matrix own = Eigen::Vector2d(1.0 / (1.0 / 10.0 + 1.0 / 30.0), 10.0).asDiagonal();
  for (const double frequency : {0.0, 100.0}) {
    EXPECT_TRUE(PointOf(words + "ground=false", frequency)
                    .constants.Resistance(frequency)
                    .isApprox(own + Matrix::Constant(2, 2, 2.0), 1e-6));
  }
  EXPECT_TRUE(PointOf(words, 0.0).constants.dc_resistance.isApprox(own));
}

TEST(Resistivity, APerfectStripIsTheLimitOfAGoodOne) {
  const auto resistance = [](const std::string& first) {
    return PointOf(kBoardPair + "resistivity=" + first + ",2e-8", 1e9)
        .constants.Resistance(1e9)
        .cast<Complex>()
        .eval();
  };
  EXPECT_LT(RelativeError(resistance("0"), resistance("1e-12")), 0.01);
  EXPECT_LT(RelativeError(PointOf(kBoardPair + "thickness=0,35u", 1e9).constants.inductance,
                          PointOf(kBoardPair + "thickness=1n,35u resistivity=0,1.724e-8", 1e9)
                              .constants.inductance),
            1e-3);
}

// Grujic's rational approximation for 1 um on 5.8e7 S/m (IEEE Trans. MTT, 2022), as js_2d_fields
// quotes its constants.
TEST(GradientModel, MatchesThePublishedApproximation) {
  Metal metal{.rms_roughness = 1e-6, .roughness_model = RoughnessModel::kGradient};
  for (const double frequency : {1e7, 1e8, 1e9, 1e10, 1e11, 1e12}) {
    Complex published = 1.0;
    for (const auto& [zero, pole, power] : {std::tuple(8.655e7, 1.7702e9, 0.50074),
                                            {2.3039e9, 7.1614e13, 0.45270},
                                            {4.6915e13, 1.6413e16, 0.43005},
                                            {2.7795e14, 4.9260e12, 0.29384}})
      published *= (1.0 + std::pow(kJ * frequency / zero, power)) /
                   (1.0 + std::pow(kJ * frequency / pole, power));
    const Complex factor = RoughnessFactor(metal, Face::kBonded, 1.0 / 5.8e7, frequency);
    EXPECT_LT(std::abs(factor / published - 1.0), 5e-3) << frequency;
    EXPECT_NEAR((factor.real() - factor.imag()) / (published.real() - published.imag()), 1.0, 0.02)
        << frequency;
  }
}

TEST(GradientModel, DoesNotSaturateAndAddsDelay) {
  const std::string smooth = "w=0.2m h=0.12m er=1 t=35u rho=1.7241379e-8 ";
  const std::string rough = smooth + "rough=1u rough_model=gradient";
  const Complex factor =
      RoughnessFactor(Open(rough).Section()->metal, Face::kTop, 1.7241379e-8, 1e11);
  EXPECT_GT(factor.real() - factor.imag(), 4.0);
  EXPECT_NEAR(
      ResistanceOf(rough, 1e11) / ResistanceOf(smooth, 1e11) / (factor.real() - factor.imag()), 1.0,
      0.05);
  EXPECT_GT(ModesOf(rough, 1e10).front().delay, 1.02 * ModesOf(smooth, 1e10).front().delay);
}

// Midway between perfect planes, a wide strip carries half its current on each face.
TEST(Roughness, OfTheTopActsOnTheTopAndTheSides) {
  const auto excess = [](const std::string& more) {
    const std::string words =
        "w=4m t=10u rho=0 resistivity=1.724e-8 h=20u er=1 h_above=30u er_above=1 cover=true ";
    return ResistanceOf(words + more, 2e10) - ResistanceOf(words, 2e10);
  };
  EXPECT_NEAR(excess("rough=1u rough_top=0") / excess("rough=1u"), 0.5, 0.005);
  EXPECT_NEAR((excess("rough=1u rough_top=0") + excess("rough_top=1u")) / excess("rough=1u"), 1.0,
              1e-6);
  // Under a microstrip most of it flows on the bonded faces, whichever way the strip points.
  const std::string rough = " er=1 rough=1u rough_top=0 w=1m";
  EXPECT_GT(ResistanceOf("h=0.1m t=20u" + rough, 2e10),
            1.2 * ResistanceOf("h=0.12m thickness=-20u" + rough, 2e10));
}

TEST(WaveCorrection, SaysWhereItEndsAndOnlyIfThatMatters) {
  const auto warns = [](const std::string& words, double frequency) {
    Diagnostics diagnostics;
    Open(words).Solve({frequency}, diagnostics);
    return HasCode(diagnostics, Code::kThickMetal);
  };
  const std::string heavy = "w=0.22m,0.22m s=0.15m t=105u h=0.254m er=10.2 ";
  EXPECT_FALSE(warns(heavy, 125e9));
  EXPECT_TRUE(warns(heavy, 140e9));
  EXPECT_FALSE(warns(heavy + "t=0.1u", 140e9));
  EXPECT_FALSE(warns(heavy + "dispersion=false", 140e9));
}

}  // namespace
}  // namespace sdastrip::test
