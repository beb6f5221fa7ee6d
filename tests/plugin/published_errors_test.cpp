// The table "The element" of docs/validation.md: one test for each row.
#include <gtest/gtest.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

// A row's two figures, in millivolts.
struct PublishedErrors {
  double with_fmax = 0.0;
  double without_fmax = 0.0;
};

void ExpectPublishedErrors(const Bench& bench, const PublishedErrors& published,
                           const std::function<double(const Bench&)>& error_of) {
  // For the rounding of the printed figure, and that of another processor.
  constexpr double kRoom = 1.12;
  SCOPED_TRACE(bench.words);
  EXPECT_LT(1e3 * error_of({bench.words + " fmax=40g", bench.near, bench.far}),
            kRoom * published.with_fmax);
  EXPECT_LT(1e3 * error_of(bench), kRoom * published.without_fmax);
}

void ExpectPublishedAgainstFile(const Bench& bench, const std::string& name,
                                const PublishedErrors& published) {
  ExpectPublishedErrors(bench, published, [&](const Bench& variant) {
    return ErrorAgainstFile(variant, name, Host::kExecutable);
  });
}

void ExpectPublishedAgainstExact(const Bench& bench, const PublishedErrors& published) {
  ExpectPublishedErrors(bench, published,
                        [](const Bench& variant) { return variant.PulseError(); });
}

void ExpectPublishedOnSubstrates(double near, double far, const PublishedErrors& published) {
  for (const double permittivity : {2.2, 6.8, 9.7, 12.2}) {
    for (const double length : {1e-3, 0.03, 0.25}) {
      ExpectPublishedAgainstExact(
          {Format("w=0.6m,0.6m s=0.6m h=0.6m er={} length={}", permittivity, length), near, far},
          published);
    }
  }
}

TEST(PublishedError, GaAsPair) {
  ExpectPublishedAgainstFile({kGaAsPair + "length=100m"}, "gaas_pair", {0.18, 0.22});
}

TEST(PublishedError, LowCouplingPair) {
  ExpectPublishedAgainstFile({kLowCoupling + "length=250m"}, "low_coupling", {0.31, 0.32});
}

TEST(PublishedError, ThreeStrips) {
  ExpectPublishedAgainstFile({kThreeStrips + "length=100m", 20.0, 200.0}, "three_strips",
                             {0.16, 0.18});
}

TEST(PublishedError, FourSubstratesBetween50Ohms) {
  ExpectPublishedOnSubstrates(50.0, 50.0, {0.47, 0.52});
}

TEST(PublishedError, FourSubstratesBetween20And200Ohms) {
  ExpectPublishedOnSubstrates(20.0, 200.0, {0.73, 1.55});
}

TEST(PublishedError, UnequalPairFiveStripsAndStriplines) {
  const auto expect = [](const std::string& words) {
    ExpectPublishedAgainstExact({words + " length=100m"}, {0.13, 0.15});
  };
  expect("w=0.3m,0.9m s=0.25m h=0.635m er=9.8");
  expect("w=0.2m,0.5m,0.3m,0.4m,0.25m s=0.2m,0.3m,0.15m,0.4m h=0.3m er=4.4");
  expect("w=0.2m n=3 s=0.2m h=0.3m er=4 h_above=0.3m er_above=4 cover=true");
  expect(
      "w=0.2m,0.3m,0.2m s=0.2m,0.1m h=0.2m er=4.2 tand=0.02 h_above=0.25m er_above=3.9 "
      "tand_above=0.01 cover=true");
}

TEST(PublishedError, RoughMaskedPair) {
  for (const double length : {0.5e-3, 5e-3, 0.1, 1.0}) {
    ExpectPublishedAgainstExact(
        {kBoardPair +
         Format("w_top=0.18m rough=1u mask=20u er_mask=3.5 tand_mask=0.025 length={}", length)},
        {0.06, 0.18});
  }
}

}  // namespace
}  // namespace sdastrip::test
