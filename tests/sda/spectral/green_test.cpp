#include "sda/spectral/green.h"

#include <gmock/gmock.h>

#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

// Balanis and Gilb's closed forms for one grounded layer under air.
TEST(Green, MatchesTheGroundedSlab) {
  constexpr double kHeight = 0.6e-3;
  const double wavenumber = FreeSpaceWavenumber(30e9);
  const Complex permittivity(9.7, -0.097);
  const Stack stack = MakeStack(Open("w=1m h=0.6m er=9.7 tand=0.01").Section(), {-kJ}, wavenumber);
  const auto exact = [&](Complex transverse) {
    const Complex air = std::sqrt(transverse - Square(wavenumber));
    const Complex slab = std::sqrt(transverse - Square(wavenumber) * permittivity);
    const Complex vector = 1.0 / (air + slab / std::tanh(slab * kHeight));
    const Complex stub = slab * std::tanh(slab * kHeight) / permittivity;
    return Eigen::Vector2cd(vector,
                            (air * stub / (air + stub) + Square(wavenumber) * vector) / transverse);
  };
  const std::vector<Complex> points{{6e5, 1e4}, 2e6, 1e7, {1e9, -1e8}, 1e13};
  std::vector<GreenSample<Complex>> samples(points.size());
  EvaluateGreen<Complex>(stack, points, samples, BestInstructionSet());
  for (std::size_t index = 0; index < points.size(); ++index) {
    const Complex point = points[index];
    const GreenSample<Complex>& sample = samples[index];
    EXPECT_LT(RelativeError(Eigen::Vector2cd(sample.vector, sample.scalar), exact(point)), 1e-9)
        << point;
    EXPECT_LT(RelativeError(Eigen::Vector2cd(sample.vector_slope, sample.scalar_slope),
                            (exact(point * 1.00001) - exact(point * 0.99999)) / (2e-5 * point)),
              1e-7)
        << point;
  }
}

// The TM0 wave obeys er alpha = k tan(k h).
TEST(Stack, FindsTheSurfaceWaveAndTheWaveBetweenPlates) {
  const double wavenumber = FreeSpaceWavenumber(30e9);
  const double wave = SlowestWave(MakeStack(Open("w=1m h=0.6m er=9.7").Section(), {}, wavenumber));
  const double inside = std::sqrt(9.7 - wave);
  EXPECT_NEAR(9.7 * std::sqrt(wave - 1.0), inside * std::tan(inside * wavenumber * 0.6e-3), 1e-9);
  const CrossSection plates = Open("w=1m h=1m er=4 h_above=3m er_above=2 cover=true").Section();
  EXPECT_NEAR(SlowestWave(MakeStack(plates, {}, 1e-3)), 4.0 / (1.0 / 4.0 + 3.0 / 2.0), 1e-9);
}

}  // namespace
}  // namespace sdastrip::test
