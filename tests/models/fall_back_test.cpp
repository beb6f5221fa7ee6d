// Whatever stands in for a value says so.
#include <gtest/gtest.h>

#include "models/fit/passive_fit.h"
#include "models/table/ladder.h"
#include "tests/support/lines.h"
#include "tests/support/random_lines.h"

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

TEST(FallBack, AFitSaysWhenPassivityWeakensItAndStillHasNoLeak) {
  LineSource line = Open(MakeRandomLine(4).words);
  EXPECT_TRUE(HasCode(line.FitDiagnostics(), Code::kFitScaled));
  for (const ChannelModel& channel : line.Fit()->channels)
    EXPECT_TRUE(channel.propagation.at_dc.isIdentity(0.0));
  EXPECT_FALSE(HasCode(Open(kBoardPair + "length=0.1").FitDiagnostics(), Code::kFitScaled));
}

}  // namespace
}  // namespace sdastrip::test
