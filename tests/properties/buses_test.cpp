// The short cuts for many strips and for mirrored meshes give what the long ways give.
#include <gtest/gtest.h>

#include "sda/base/format.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

// In one medium C is mu eps over L. Under a nearly equal second layer the modes are searched for,
// and are all but degenerate.
TEST(Buses, NearlyEqualModesStillGiveTheStriplinesMatrices) {
  const std::string bus = "w=0.15m n=12 s=0.1m h=0.2m er=4 h_above=0.3m cover=true stitched=true ";
  const LineConstants exact = PointOf(bus + "er_above=4", 30e9).constants;
  const LineConstants near = PointOf(bus + "er_above=4.00001", 30e9).constants;
  EXPECT_LT(RelativeError(near.inductance, exact.inductance), 1e-5);
  EXPECT_LT(RelativeError(near.capacitance, exact.capacitance), 1e-5);
}

// Four strips have two modes in each class, which are found one by one. Without the symmetry they
// have four in one class, which are found together.
TEST(Buses, ModesFoundTogetherAreThoseFoundOneByOne) {
  for (const std::string layers : {"h=0.12m er=4.2 tand=0.02", "h=0.5m er=9.8"}) {
    for (const double frequency : {1e8, 5e9, 40e9}) {
      const LineConstants apart = PointOf("w=0.2m n=4 s=0.1m " + layers, frequency).constants;
      const LineConstants together =
          PointOf("w=0.2m,0.2m,0.2m,0.20000002m s=0.1m " + layers, frequency).constants;
      EXPECT_LT(RelativeError(together.inductance, apart.inductance), 1e-6) << layers << frequency;
      EXPECT_LT(RelativeError(together.capacitance, apart.capacitance), 1e-6);
    }
  }
}

TEST(Buses, HalfAMeshGivesWhatTheWholeDoes) {
  for (const std::string rest :
       {"h=0.3m er=9 tand=0.02 t=70u rough=1u", "h=0.3m er=9 t=70u net=1,0,2",
        "h=0.3m er=9 t=70u net=1,2,1", "h=20u,0.3m er=4.1,11.9 sigma=0,10 t=20u"}) {
    for (const double frequency : {1e6, 40e9}) {
      const LinePoint half = PointOf("w=0.2m,0.3m,0.2m s=0.2m " + rest, frequency);
      const LinePoint whole = PointOf("w=0.2m,0.3m,0.20002m s=0.2m " + rest, frequency);
      EXPECT_LT(RelativeError(half.constants.inductance, whole.constants.inductance), 5e-4) << rest;
      EXPECT_LT(RelativeError(half.constants.capacitance, whole.constants.capacitance), 5e-4)
          << rest;
    }
  }
}

TEST(Buses, StripsOnOxideLoseAsTheSquareOfFrequencyDownToDc) {
  for (const int gap : {3, 4, 5, 7, 12}) {
    const std::string pair = Format("w=10u,10u s={}u h=3u,200u er=4.1,11.9 sigma=0,10 t=2u", gap);
    EXPECT_NEAR(1e6 * PointOf(pair, 1.0).constants.Conductance(1.0)(0, 0) /
                    PointOf(pair, 1e3).constants.Conductance(1e3)(0, 0),
                1.0, 0.01)
        << gap;
  }
}

}  // namespace
}  // namespace sdastrip::test
