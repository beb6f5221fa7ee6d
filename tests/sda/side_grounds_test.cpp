// Coplanar lines at the edge of their range. "FD" is a separate full-wave finite-difference solver.
#include <gtest/gtest.h>

#include "sda/base/format.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

TEST(SideGrounds, ATrackBetweenPoursIsTheCoplanarLine) {
  for (const std::string board :
       {"h=1.53m er=4.5", "h=1.53m er=4.5 tand=0.02 t=35u", "h=0.5m er=3.66 t=35u"}) {
    for (const auto& [width, gap] : {std::pair(1e-3, 0.2e-3), {0.3e-3, 0.5e-3}}) {
      Diagnostics ignored;
      const std::vector<double> frequencies{1e9, 10e9, 20e9, 25e9, 30e9};
      const std::vector<LinePoint> pours =
          Open(Format("w=5m,{},5m s={} net=0,1,0 {}", width, gap, board))
              .Solve(frequencies, ignored);
      const std::vector<LinePoint> coplanar =
          Open(Format("kind=cpw w={} s={} {}", width, gap, board)).Solve(frequencies, ignored);
      for (std::size_t index = 0; index < frequencies.size(); ++index) {
        SCOPED_TRACE(Format("{} {} {}", board, width, frequencies[index]));
        const Mode own = DescribeModes(pours[index]).front();
        const Mode other = DescribeModes(coplanar[index]).front();
        EXPECT_NEAR(own.impedance.real() / other.impedance.real(), 1.0, 0.01);
        EXPECT_NEAR(own.permittivity.real() / other.permittivity.real(), 1.0, 0.01);
      }
    }
  }
}

// FD with via walls 0.5 mm behind the gaps: eps_eff is 3.01 at 25 GHz, and the impedance as at 1
// GHz.
TEST(SideGrounds, APairBetweenPoursKeepsItsImpedance) {
  const std::string pair = "w=5m,0.6m,0.6m,5m s=0.2m,0.16m,0.2m net=0,1,2,0 h=1.53m er=4.5";
  const Mode even = ModesOf(pair, 25e9).front();
  EXPECT_EQ(even.name, "even");
  EXPECT_NEAR(even.permittivity.real(), 3.01, 0.06);
  EXPECT_NEAR(even.impedance.real() / ModesOf(pair, 1e9).front().impedance.real(), 1.0, 0.005);
  EXPECT_GT(Open(pair).Table()->frequencies.back(), 60e9);
}

// The references are those of strips with grounds 250 um wide, which leak a little differently.
TEST(SideGrounds, ALineOnABareWaferStaysItselfAboveItsLeak) {
  const std::string line = "kind=cpw w=50u s=25u h=625u er=9.9 ground=false";
  for (const auto& [frequency, permittivity] : {std::pair(77e9, 5.50), {110e9, 5.56}}) {
    const Mode mode = ModesOf(line, frequency).front();
    EXPECT_EQ(mode.confinement, Confinement::kLeaky);
    EXPECT_NEAR(mode.permittivity.real(), permittivity, 0.03);
    EXPECT_NEAR(mode.impedance.real(), 52.0, 1.1);
  }
}

// The slots hold little of the field there, so the thickness matters little.
TEST(SideGrounds, ThickMetalInANarrowBoxStaysNearTheThinLine) {
  const std::string line = "kind=cpw s=0.1872m w=1.27296m h=1.8432m er=3.42 box=2.00448m";
  EXPECT_NEAR(ModesOf(line + " t=33.35u", 100e9).front().permittivity.real(),
              ModesOf(line, 100e9).front().permittivity.real(), 0.03);
}

}  // namespace
}  // namespace sdastrip::test
