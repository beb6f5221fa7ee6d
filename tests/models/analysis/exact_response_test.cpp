#include "models/analysis/exact_response.h"

#include <gmock/gmock.h>

#include "models/analysis/contours.h"

namespace sdastrip::test {
namespace {

TEST(ExactResponse, OfAnRcFilterIsTheTextbookOne) {
  constexpr double kRise = 1e-9;
  constexpr double kConstant = 2e-9;
  const TransferFunction filter = [](double frequency) {
    return ComplexVector::Constant(1, 1.0 / Complex(1.0, kTwoPi * frequency * kConstant));
  };
  const Waveform output =
      ExactResponse({{0.0, kRise}, {1.0, 2.0}}, GridUpTo(1e-8, 1e-11), filter, 1).front();
  const auto ramp = [](double time) {
    return time > 0.0 ? (time + kConstant * std::expm1(-time / kConstant)) / kRise : 0.0;
  };
  for (const double time : output.times)
    ASSERT_NEAR(output.At(time), 1.0 + ramp(time) - ramp(time - kRise), 2e-5) << time;
}

TEST(Equipotential, OfAConeIsACircle) {
  const Matrix x = Vector::LinSpaced(81, -2.0, 2.0).transpose().replicate(81, 1);
  double length = 0.0;
  for (const auto& [from, to] : Equipotential(
           {x, x.transpose(), (x.cwiseAbs2() + x.transpose().cwiseAbs2()).cwiseSqrt()}, 1.01))
    length += (to - from).norm();
  EXPECT_NEAR(length, kTwoPi * 1.01, 0.003);
}

}  // namespace
}  // namespace sdastrip::test
