// Whatever stands in for a value says so.
#include <gtest/gtest.h>

#include "models/fit/channels.h"
#include "models/fit/passive_fit.h"
#include "models/fit/passivity.h"
#include "models/table/ladder.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

TEST(FallBack, ALadderSaysWhichLossItLeavesOut) {
  LinePoint point = PointOf(kBoardPair, 1e9);
  Diagnostics diagnostics;
  EXPECT_GT(Lumped(point, diagnostics).conductance(0, 0), 0.0);
  EXPECT_TRUE(diagnostics.empty());
  point.constants.capacitance = point.constants.capacitance.conjugate();
  EXPECT_TRUE(Lumped(point, diagnostics).conductance.isZero(0.0));
  ASSERT_EQ(diagnostics.size(), 1U);
  EXPECT_EQ(diagnostics[0].code, Code::kLossDropped);
  EXPECT_EQ(diagnostics[0].subject, "G");
}

// The impedance is turned by nearly a right angle, which no well-damped function follows.
TEST(FallBack, AFitSaysWhenItHoldsTheImpedanceConstant) {
  LineTable table = *Open("w=0.6m h=0.6m er=9.7").Table();
  for (std::size_t index = 0; index < table.frequencies.size(); ++index) {
    const Complex factor = std::polar(1.0, table.frequencies[index] < 1e8 ? 0.0 : 1.5);
    table.inductances[index] *= factor;
    table.capacitances[index] /= factor;
  }
  table.is_resolved.clear();
  const PassiveFit fit = FitLine(table, 0.05, {.band = 20e9}, 1);
  EXPECT_TRUE(HasCode(fit.diagnostics, Code::kFitConstant));
  EXPECT_TRUE(HasCode(fit.diagnostics, Code::kFitMissed));
}

// The search cannot move a fit whose whitening factor is zero, so H stays 1. That is not passive
// beside an impedance with a phase.
TEST(FallBack, AFitSaysWhenPassivityWeakensItAndStillHasNoLeak) {
  const std::vector<Channel> channels =
      SplitIntoChannels(*Open(kBoardPair + "length=0.1").Table(), 0.1, 10e9);
  const ChannelData data(*channels.front().table, 0.1, {10e9, 1e-3});
  const std::vector<Complex> poles = RealPoles(1e6, 1e11, 2.3);
  RationalMatrix admittance{Matrix::Ones(1, 1), {poles[5]}, {ComplexMatrix::Constant(1, 1, 1e-3)}};
  const PassivityRule rule(admittance, data, 0.0);
  const Index count = std::ssize(poles);
  Diagnostics diagnostics;
  const RationalMatrix transfer = EnforcePassivity(
      rule, poles, 1e-10,
      {.inverse_factor = Matrix::Zero(count, count), .whitened = Matrix::Zero(count, 1)},
      diagnostics);
  EXPECT_TRUE(HasCode(diagnostics, Code::kFitScaled));
  EXPECT_TRUE(transfer.at_dc.isIdentity(0.0));
  for (int step = 0; step < 100; ++step) {
    const double frequency = 1e4 * std::pow(1.17, step);
    EXPECT_LT(rule.At(frequency).Excesses(transfer.At(frequency)).maxCoeff(), 1e-13) << frequency;
  }
  EXPECT_FALSE(HasCode(Open(kBoardPair + "length=0.1").FitDiagnostics(), Code::kFitScaled));
}

}  // namespace
}  // namespace sdastrip::test
