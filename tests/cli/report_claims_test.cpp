// The converged values beside the numbers in chapter 4 of Balanis and Gilb, through the command.
#include <gmock/gmock.h>

#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/format.h"
#include "tests/support/lines.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

// Each value must agree to one unit of the last digit that the reference gives, or to `slack`.
void ExpectClaim(const std::string& claim, const std::vector<double>& ours, double slack = 0.0) {
  const std::string file = ReadTextFile(SourcePath("tests/reference/report-claims.csv"));
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (std::size_t place = file.find("\n" + claim); fields.size() < 7; ++place) {
    quoted = quoted != (file.at(place) == '"');
    if (file[place] == ',' && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += file[place];
    }
  }
  const std::vector<std::string> expected = Words(fields[5], " /");
  ASSERT_EQ(ours.size(), expected.size()) << claim;
  for (std::size_t index = 0; index < ours.size(); ++index) {
    const auto decimals = static_cast<double>(Split(expected[index] + ".", ".")[1].size());
    EXPECT_NEAR(ours[index], std::stod(expected[index]), std::max(std::pow(10.0, -decimals), slack))
        << claim;
  }
}

double Permittivity(const std::string& words, double frequency, int mode = 0) {
  return ModesOf(words, frequency)[mode].permittivity.real();
}

// In per cent.
double Peak(const std::string& words, const std::string& column, double sign = 1.0) {
  double peak = 0.0;
  const Json answer = Workspace().Ask("pulse --gaussian 30ps " + words);
  for (const Json& value : answer[column])
    peak = std::max(peak, sign == 0.0 ? std::abs(value.get<double>()) : sign * value.get<double>());
  return 100.0 * peak;
}

// In millimetres.
std::vector<double> Roots(const std::string& arguments) {
  std::vector<double> roots;
  const Json answer = Workspace().Ask("design zero-coupling " + arguments);
  for (const Json& solution : answer["solutions"])
    roots.push_back(1e3 * solution["value"].get<double>());
  return roots;
}

std::string Pair(double permittivity, double gap) {
  return Format("w=0.6m,0.6m h=0.6m er={} s={}m ", permittivity, gap);
}

TEST(ReportClaims, Dispersion) {
  for (const auto& [claim, permittivity] : {std::pair("C001", 2.2), {"C002", 12.2}}) {
    const auto rise = [](const std::string& words, int mode) {
      return Permittivity(words, 125e9, mode) - Permittivity(words, 0.0, mode);
    };
    ExpectClaim(claim, {rise(Pair(permittivity, 0.6), 0), rise(Pair(permittivity, 0.6), 1),
                        rise(Format("w=0.6m h=0.6m er={}", permittivity), 0)});
  }
  ExpectClaim("C004", {Permittivity(Pair(12.2, 0.6), 0.0), Permittivity(Pair(12.2, 1.2), 0.0),
                       Permittivity(Pair(12.2, 1.8), 0.0), Permittivity(Pair(12.2, 5.0), 0.0)});
  const std::string dense_on_top = "w=0.6m h=0.3m,0.3m er=9.7,2.2";
  ExpectClaim("C037", {Permittivity(dense_on_top, 1e11), Permittivity(dense_on_top, 3e11),
                       Permittivity(dense_on_top, 1e12)});
  const std::string dense_below = "w=0.6m h=0.3m,0.3m er=2.2,9.7";
  ExpectClaim("C038", {Permittivity(dense_below, 60e9), Permittivity(dense_below, 100e9)});
}

// Both sides read their peaks off a time grid, which costs up to 0.02 of a per cent.
TEST(ReportClaims, Pulses) {
  ExpectClaim("C007", {100.0 - Peak(Pair(2.2, 0.6) + "length=125m", "v1")}, 0.03);
  ExpectClaim("C008", {Peak(Pair(2.2, 0.6) + "length=250m", "v1")}, 0.03);
  ExpectClaim("C009", {Peak(Pair(2.2, 0.6) + "length=250m", "v2", 0.0)}, 0.03);
  ExpectClaim("C010", {100.0 - Peak(Pair(2.2, 1.8) + "length=250m", "v1")});
  ExpectClaim("C012", {100.0 - Peak(Pair(9.7, 0.6) + "length=62.5m", "v1")}, 0.03);
  ExpectClaim("C014", {Peak(Pair(12.2, 0.6) + "length=50m", "v1")}, 0.03);
  ExpectClaim("C016", {100.0 - Peak(Pair(12.2, 0.6) + "length=100m", "isolated")}, 0.03);
  for (const auto& [claim, permittivity, length] :
       {std::tuple("C017", 6.8, 0.15), {"C018", 9.7, 0.125}, {"C019", 12.2, 0.1}}) {
    std::vector<double> peaks;
    for (const double gap : {0.6, 1.2, 1.8, 2.4})
      peaks.push_back(Peak(Pair(permittivity, gap) + Format("length={}", length), "v2"));
    ExpectClaim(claim, peaks);
  }
  ExpectClaim("C021", {Peak(Pair(12.2, 5.0) + "length=100m", "v1", -1.0)}, 0.03);
  ExpectClaim("C114", {Peak(kLowCoupling + "length=62.5m", "v2", 0.0)}, 0.002);
  ExpectClaim("C115", {Peak(kLowCoupling + "length=125m", "v2", 0.0)}, 0.002);
  ExpectClaim("C116", {Peak(kLowCoupling + "length=250m", "v2", 0.0)}, 0.002);
}

TEST(ReportClaims, SuperstratesAndCovers) {
  const std::string wide = "w=1m,1m s=2m h=1m ";
  std::vector<double> gaps;
  for (const auto& [claim, permittivity] :
       {std::pair("C039", 2.2), {"C040", 6.8}, {"C041", 9.7}, {"C042", 12.2}}) {
    ExpectClaim(claim, Roots(wide + Format("er={0} er_above={0} --vary h_above --freq 100meg",
                                           permittivity)));
    gaps.push_back(
        Roots(
            wide +
            Format("er={0} er_above={0},1 h_above=0.3m,1m cover=true --vary h_above2 --freq 100meg",
                   permittivity))
            .back());
  }
  ExpectClaim("C063", gaps);
  ExpectClaim("C044", Roots(wide + "er=9.7 er_above=9.7 --vary h_above --freq 1g,3g,5g,10g"));
  for (const auto& [claim, permittivity, gap] : {std::tuple("C052", 2.2, 0.01),
                                                 {"C053", 2.2, 0.1},
                                                 {"C056", 12.2, 0.01},
                                                 {"C057", 12.2, 0.1}}) {
    const std::string words =
        Format("w=1m h=1m er={0} er_above={0},1 h_above=0.3m,{1}m cover=true", permittivity, gap);
    ExpectClaim(claim, {100.0 * (1.0 - Permittivity(words, 1e8) / permittivity)});
  }
}

TEST(ReportClaims, ZeroCouplingHeights) {
  const std::string stack = "w=0.6m,0.6m s=1.2m h=0.3m,0.3m --vary h2 --against h1 --freq 0 ";
  const std::vector<double> alumina = Roots(stack + "er=9.7,2.2");
  ASSERT_EQ(alumina.size(), 2U);
  ExpectClaim("C087", {alumina[0]});
  ExpectClaim("C084", {alumina[1]});
  ExpectClaim("C069", {Roots(stack + "er=6.8,1").at(0)});
  ExpectClaim("C072", Roots(stack + "er=6.8,1.8"));
  ExpectClaim("C073", {Roots(stack + "er=12.2,2.2").at(0)});
  ExpectClaim("C080", {Roots(stack + "er=9.7,1").at(0)});
  ExpectClaim("C119", Roots(stack + "er=9.7,2.2 s=0.6m"));
  const Json none = Workspace().Ask("design zero-coupling " + stack + "er=6.8,2.2");
  EXPECT_TRUE(none["solutions"].empty());
  ExpectClaim("C070", {none["best_matches"][0]["split_percent"].get<double>()});
  ExpectClaim("C071", {1e3 * none["best_matches"][0]["value"].get<double>()});
}

TEST(Gallery, EveryFamilyIsDrawn) {
  const cli::ChildResult run =
      Workspace().Shell(Format("'{}' pictures; find pictures -name '*.png' -size +8k | wc -l",
                               SourcePath("examples/gallery/draw").string()));
  EXPECT_THAT(run.output, testing::EndsWith("\n8\n")) << run.messages;
}

}  // namespace
}  // namespace sdastrip::test
