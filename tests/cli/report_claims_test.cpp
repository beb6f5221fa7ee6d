// The converged values beside the numbers in chapter 4 of Balanis and Gilb. Pulses and design
// searches go through the command. Lengths are in millimetres, and frequencies in gigahertz.
#include "tests/cli/report_claims.h"

#include <gmock/gmock.h>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"
#include "tests/support/workspace.h"

// A namespace of its own keeps these short names apart from other files of a unity batch.
namespace sdastrip::test::report_claims {
namespace {

// The report's substrates.
constexpr double kAir = 1.0;
constexpr double kDuroid = 2.2;
constexpr double kBeO = 6.8;
constexpr double kAlumina = 9.7;
constexpr double kGaAs = 12.2;
const std::vector<double> kSubstrates{kDuroid, kBeO, kAlumina, kGaAs};

// Of the substrate, whether it has one layer or two.
constexpr double kTotalHeight = 0.6;

using RealFunction = std::function<double(double)>;

std::vector<double> ForEach(const std::vector<double>& places, const RealFunction& function) {
  std::vector<double> values(places.size());
  std::transform(places.begin(), places.end(), values.begin(), function);
  return values;
}

struct Extremum {
  double place = 0.0;
  double value = 0.0;
};

// The place is found to 3e-5 of itself.
Extremum Minimum(const RealFunction& function, double low, double high) {
  constexpr int kBits = 17;
  const auto [place, value] = boost::math::tools::brent_find_minima(function, low, high, kBits);
  return {place, value};
}

Extremum Maximum(const RealFunction& function, double low, double high) {
  const Extremum negated = Minimum([&](double place) { return -function(place); }, low, high);
  return {negated.place, -negated.value};
}

// To 1e-9 of itself, so that an extremum of roots can be found. Throws unless the sign changes.
double ZeroBetween(const RealFunction& function, double low, double high) {
  constexpr unsigned kBits = 31;
  std::uintmax_t most_steps = 50;
  const auto [below, above] = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(kBits), most_steps);
  return (below + above) / 2.0;
}

std::string Strip(double permittivity) { return Format("w=0.6m h=0.6m er={} ", permittivity); }

// Two of the strip that `words` describes.
std::string Paired(const std::string& words, double gap) {
  return Format("{} n=2 s={}m ", words, gap);
}

std::string Pair(double permittivity, double gap) { return Paired(Strip(permittivity), gap); }

// Two layers that share the total height.
struct Layers {
  double upper = 0.0;
  double lower = 0.0;

  std::string Strip(double lower_height) const {
    return Format("w=0.6m h={}m,{}m er={},{} ", kTotalHeight - lower_height, lower_height, upper,
                  lower);
  }
};

// Mode 0 is a pair's even mode, and mode 1 its odd mode.
double Permittivity(const std::string& words, double gigahertz, int mode = 0) {
  return ModesOf(words, 1e9 * gigahertz).at(mode).permittivity.real();
}

double EvenLessOdd(const std::string& pair, double gigahertz) {
  const std::vector<Mode> modes = ModesOf(pair, 1e9 * gigahertz);
  return (modes.at(0).permittivity - modes.at(1).permittivity).real();
}

// In per cent of the isolated strip's eps_eff.
double SplitOverIsolated(const std::string& strip, double gap, double gigahertz) {
  return 100.0 * EvenLessOdd(Paired(strip, gap), gigahertz) / Permittivity(strip, gigahertz);
}

// In per cent of the even mode's eps_eff, as the reference gives it for the low-coupling design.
double SplitOverEven(const std::string& pair, double gigahertz) {
  return 100.0 * EvenLessOdd(pair, gigahertz) / Permittivity(pair, gigahertz);
}

double PercentBelow(double value, double reference) { return 100.0 * (1.0 - value / reference); }

// The report's Gaussian after some length of an endless line, in per cent of its first height.
class PulseAfter {
 public:
  PulseAfter(const std::string& words, double length)
      : answer_(Workspace().Ask(Format("pulse --gaussian 30ps {} length={}m", words, length))) {}

  double Highest(const std::string& column) const { return Peak(column, 1.0); }
  double Deepest(const std::string& column) const { return Peak(column, -1.0); }
  double Signal() const { return Highest("v1"); }
  double Sense() const { return std::max(Highest("v2"), Deepest("v2")); }

  // The first sample of the sense line that exceeds a tenth of its peak.
  double LeadingSense() const {
    const double threshold = 0.1 * Sense();
    for (const double value : answer_.at("v2"))
      if (100.0 * std::abs(value) > threshold) return 100.0 * value;
    return 0.0;
  }

 private:
  // The top of the parabola through the largest sample and its neighbours.
  double Peak(const std::string& column, double sign) const {
    const std::vector<double> values =
        ForEach(answer_.at(column), [&](double value) { return 100.0 * sign * value; });
    const auto top = std::max_element(values.begin() + 1, values.end() - 1);
    return *top + Square(top[1] - top[-1]) / (8.0 * (2.0 * *top - top[1] - top[-1]));
  }

  Json answer_;
};

std::vector<double> DesignedHeights(const std::string& arguments) {
  std::vector<double> heights;
  const Json answer = Workspace().Ask("design zero-coupling " + arguments);
  for (const Json& solution : answer["solutions"])
    heights.push_back(1e3 * solution["value"].get<double>());
  return heights;
}

// Figures 4.1 to 4.10.
void CheckDispersion(ClaimChecker& claims) {
  const auto rise = [](const std::string& words, int mode) {
    return Permittivity(words, 125.0, mode) - Permittivity(words, 0.0, mode);
  };
  for (const auto& [claim, permittivity] : {std::pair("C001", kDuroid), {"C002", kGaAs}}) {
    claims.Expect(claim, {rise(Pair(permittivity, 0.6), 0), rise(Pair(permittivity, 0.6), 1),
                          rise(Strip(permittivity), 0)});
  }
  claims.Expect("C003", ForEach(kSubstrates, [](double permittivity) {
                  return SplitOverIsolated(Strip(permittivity), 5.0, 0.0);
                }));
  claims.Expect("C004", ForEach({0.6, 1.2, 1.8, 5.0},
                                [](double gap) { return Permittivity(Pair(kGaAs, gap), 0.0); }));
  std::vector<double> frequencies;
  std::vector<double> growths;
  for (const double permittivity : kSubstrates) {
    const auto split = [&](double gigahertz) {
      return EvenLessOdd(Pair(permittivity, 0.6), gigahertz);
    };
    const Extremum widest = Maximum(split, 1.0, 80.0);
    frequencies.push_back(widest.place);
    growths.push_back(widest.value / split(0.0));
  }
  claims.Expect("C005", frequencies);
  claims.Expect("C006", growths);
}

// The reference reads its peaks off a time grid, so they can be low. For a Gaussian of 30 ps half
// width, missing the top by 0.5 ps costs 0.012 of a height of 60.
constexpr double kTimeGridSlack = 0.015;

// Figures 4.11 to 4.26.
void CheckPulses(ClaimChecker& claims) {
  claims.Expect("C007", {100.0 - PulseAfter(Pair(kDuroid, 0.6), 125.0).Signal()});
  const PulseAfter duroid(Pair(kDuroid, 0.6), 250.0);
  claims.Expect("C008", {duroid.Signal()});
  claims.Expect("C009", {duroid.Sense()});
  const PulseAfter duroid_apart(Pair(kDuroid, 1.8), 250.0);
  claims.Expect("C010", {100.0 - duroid_apart.Signal()});
  claims.Expect("C011", {duroid_apart.Sense()}, kTimeGridSlack);
  const PulseAfter alumina(Pair(kAlumina, 0.6), 62.5);
  claims.Expect("C012", {100.0 - alumina.Signal()}, kTimeGridSlack);
  claims.Expect("C013", {alumina.Sense()});
  const PulseAfter gaas(Pair(kGaAs, 0.6), 50.0);
  claims.Expect("C014", {gaas.Signal()});
  claims.Expect("C015", {gaas.Sense()});
  claims.Expect("C016", {100.0 - PulseAfter(Pair(kGaAs, 0.6), 100.0).Highest("isolated")});

  std::vector<double> leading{duroid.LeadingSense()};
  for (const auto& [claim, permittivity, length] :
       {std::tuple("C017", kBeO, 150.0), {"C018", kAlumina, 125.0}, {"C019", kGaAs, 100.0}}) {
    std::vector<double> peaks;
    for (const double gap : {0.6, 1.2, 1.8, 2.4}) {
      const PulseAfter pulse(Pair(permittivity, gap), length);
      if (peaks.empty()) leading.push_back(pulse.LeadingSense());
      peaks.push_back(pulse.Highest("v2"));
    }
    claims.Expect(claim, peaks);
  }
  claims.Expect("C024", leading);

  const PulseAfter gaas_far_apart(Pair(kGaAs, 5.0), 100.0);
  claims.Expect("C020", {100.0 - gaas_far_apart.Signal()});
  claims.Expect("C021", {gaas_far_apart.Deepest("v1")}, kTimeGridSlack);
  const PulseAfter gaas_apart(Pair(kGaAs, 1.8), 100.0);
  claims.Expect("C022", {gaas_apart.Signal()}, kTimeGridSlack);
  claims.Expect("C023", {gaas_apart.Sense()});
}

// Figures 4.27 to 4.30, and equation 4.6.
void CheckStackedSubstrates(ClaimChecker& claims) {
  // In per cent of the change from all of the lower material to all of the upper (equation 4.4).
  const auto fall = [](const Layers& layers, double upper_height, double gigahertz) {
    const double start = Permittivity(Strip(layers.lower), gigahertz);
    return 100.0 * (start - Permittivity(layers.Strip(kTotalHeight - upper_height), gigahertz)) /
           (start - Permittivity(Strip(layers.upper), gigahertz));
  };
  claims.Expect("C025", {fall({kDuroid, kBeO}, 0.1, 0.0)});
  claims.Expect("C026", {fall({kDuroid, kBeO}, 0.25, 0.0)});
  claims.Expect("C027", {fall({kDuroid, kAlumina}, 0.1, 0.0)});
  claims.Expect("C028", {fall({kDuroid, kAlumina}, 0.25, 0.0)});
  claims.Expect("C029", {fall({kBeO, kGaAs}, 0.1, 0.0)});
  claims.Expect("C030", {100.0 - fall({kBeO, kGaAs}, 0.5, 0.0)});
  claims.Expect("C031", {fall({kAlumina, kGaAs}, 0.1, 0.0)});
  claims.Expect("C032", {fall({kAlumina, kGaAs}, 0.25, 0.0)});
  claims.Expect("C033", {fall({kAlumina, kGaAs}, 0.1, 100.0)});
  claims.Expect("C034", {fall({kAlumina, kGaAs}, 0.25, 100.0)});
  claims.Expect("C035", {100.0 - fall({kAlumina, kGaAs}, 0.5, 100.0)});
  claims.Expect("C036", {100.0 - fall({kAlumina, kGaAs}, 0.35, 100.0)});
  claims.Expect("C037", ForEach({100.0, 300.0, 1000.0}, [](double gigahertz) {
                  return Permittivity(Layers{kAlumina, kDuroid}.Strip(0.3), gigahertz);
                }));
  claims.Expect("C038", ForEach({60.0, 100.0}, [](double gigahertz) {
                  return Permittivity(Layers{kDuroid, kAlumina}.Strip(0.3), gigahertz);
                }));
}

// Figures 4.31 to 4.38 have wider strips, 2 mm apart, at 100 MHz.
constexpr double kWideGap = 2.0;
constexpr double kWideGigahertz = 0.1;

std::string Buried(double permittivity, double superstrate) {
  return Format("w=1m h=1m er={0} er_above={0} h_above={1}m ", permittivity, superstrate);
}

std::string Covered(double permittivity, double air_gap) {
  return Format("w=1m h=1m er={0} er_above={0},1 h_above=0.3m,{1}m cover=true ", permittivity,
                air_gap);
}

// Figures 4.31 to 4.34.
void CheckSuperstrates(ClaimChecker& claims) {
  const auto heights = [](double permittivity, const std::string& frequencies) {
    return DesignedHeights(Format("w=1m,1m s=2m h=1m er={0} er_above={0} --vary h_above --freq {1}",
                                  permittivity, frequencies));
  };
  claims.Expect("C039", heights(kDuroid, "100meg"));
  claims.Expect("C040", heights(kBeO, "100meg"));
  claims.Expect("C041", heights(kAlumina, "100meg"));
  claims.Expect("C042", heights(kGaAs, "100meg"));
  claims.Expect("C043", ForEach(kSubstrates, [](double permittivity) {
                  return Permittivity(Buried(permittivity, 10.0), kWideGigahertz) / permittivity;
                }));
  claims.Expect("C044", heights(kAlumina, "1g,3g,5g,10g"));
}

// Figures 4.35 to 4.38.
void CheckCovers(ClaimChecker& claims) {
  const auto covered = [](double permittivity, double air_gap) {
    return Permittivity(Covered(permittivity, air_gap), kWideGigahertz);
  };
  const auto open = [](double permittivity) {
    return Permittivity(Buried(permittivity, 0.3), kWideGigahertz);
  };
  const auto least = [&](double permittivity) {
    return Minimum([&](double air_gap) { return covered(permittivity, air_gap); }, 0.12, 1.0);
  };
  const auto least_of_pair = [](int mode) {
    const auto permittivity = [&](double air_gap) {
      return Permittivity(Paired(Covered(kGaAs, air_gap), kWideGap), kWideGigahertz, mode);
    };
    return Minimum(permittivity, 0.12, 1.0);
  };
  const Extremum duroid = least(kDuroid);
  const Extremum gaas = least(kGaAs);
  claims.Expect("C045", {duroid.place});
  claims.Expect("C046", {least(kBeO).place});
  claims.Expect("C047", {least(kAlumina).place});
  claims.Expect("C048", {gaas.place});
  claims.Expect("C049", {least_of_pair(1).place});
  claims.Expect("C050", {least_of_pair(0).place});
  const auto nearly_air = [](double air_gap) { return Permittivity(Covered(1.01, air_gap), 0.0); };
  claims.Expect("C051", {Minimum(nearly_air, 0.12, 2.0).place});

  claims.Expect("C052", {PercentBelow(covered(kDuroid, 0.01), kDuroid)});
  claims.Expect("C053", {PercentBelow(covered(kDuroid, 0.1), kDuroid)});
  claims.Expect("C054", {PercentBelow(duroid.value, kDuroid)});
  claims.Expect("C055", {PercentBelow(duroid.value, open(kDuroid))});
  claims.Expect("C056", {PercentBelow(covered(kGaAs, 0.01), kGaAs)});
  claims.Expect("C057", {PercentBelow(covered(kGaAs, 0.1), kGaAs)});
  claims.Expect("C058", {PercentBelow(gaas.value, kGaAs)});
  claims.Expect("C059", {PercentBelow(gaas.value, open(kGaAs))});
  claims.Expect("C060", {100.0 * (std::sqrt(kGaAs / covered(kGaAs, 0.01)) - 1.0)});
  claims.Expect("C061", {100.0 * (std::sqrt(kGaAs / covered(kGaAs, 0.1)) - 1.0)});
  claims.Expect("C062",
                {covered(kDuroid, 10.0) / open(kDuroid), covered(kGaAs, 10.0) / open(kGaAs)});

  // The reference looks between 0.5 and 4 mm.
  const auto equalising_gap = [](double permittivity, double gigahertz) {
    std::vector<double> gaps = DesignedHeights(Format(
        "{} --vary h_above2 --freq {}g", Paired(Covered(permittivity, 1.0), kWideGap), gigahertz));
    std::erase_if(gaps, [](double gap) { return gap < 0.5 || gap > 4.0; });
    EXPECT_LE(gaps.size(), 1U);
    return gaps.empty() ? std::nan("") : gaps.front();
  };
  claims.Expect("C063", ForEach(kSubstrates, [&](double permittivity) {
                  return equalising_gap(permittivity, kWideGigahertz);
                }));
  claims.Expect("C064", ForEach({0.0, 0.1, 0.3, 1.0}, [&](double gigahertz) {
                  return equalising_gap(kAlumina, gigahertz);
                }));
}

// Figures 4.39 to 4.41.
void CheckSwappedLayers(ClaimChecker& claims) {
  constexpr double kGap = 1.0;
  const std::string first = Layers{kDuroid, kAlumina}.Strip(0.3);
  const std::string second = Layers{kAlumina, kDuroid}.Strip(0.3);
  claims.Expect("C065", {PercentBelow(Permittivity(first, 0.0), Permittivity(second, 0.0))});
  claims.Expect("C066", {SplitOverIsolated(first, kGap, 0.0)});
  claims.Expect("C067", {-SplitOverIsolated(second, kGap, 0.0)});
  claims.Expect("C068", {PulseAfter(Paired(first, kGap), 250.0).LeadingSense(),
                         PulseAfter(Paired(second, kGap), 250.0).LeadingSense()});
}

// Figures 4.42 to 4.46 and 4.49 to 4.52 have this gap.
constexpr double kDesignGap = 1.2;

// The reference's "low frequency". At DC the heights differ by up to 2e-4 of themselves.
constexpr double kLowGigahertz = 0.1;

std::string LowerHeightSearch(const Layers& layers, double gap, double gigahertz = kLowGigahertz) {
  return Paired(layers.Strip(0.3), gap) + Format("--vary h2 --against h1 --freq {}g", gigahertz);
}

// The heights of the lower layer that equalise the modes at low frequency, ascending.
std::vector<double> ZeroCouplingHeights(const Layers& layers, double gap = kDesignGap) {
  return DesignedHeights(LowerHeightSearch(layers, gap));
}

// Figures 4.42 and 4.43.
void CheckZeroCouplingAtLowFrequency(ClaimChecker& claims) {
  const auto best_match = [](const Layers& layers) {
    const Json answer =
        Workspace().Ask("design zero-coupling " + LowerHeightSearch(layers, kDesignGap));
    EXPECT_TRUE(answer["solutions"].empty());
    const Json& match = answer.at("best_matches").at(0);
    return Extremum{1e3 * match["value"].get<double>(), match["split_percent"]};
  };
  claims.Expect("C069", {ZeroCouplingHeights({kBeO, kAir}).at(0)});
  const Extremum over_duroid = best_match({kBeO, kDuroid});
  claims.Expect("C070", {over_duroid.value});
  claims.Expect("C071", {over_duroid.place});
  claims.Expect("C072", ZeroCouplingHeights({kBeO, 1.8}));
  claims.Expect("C073", {ZeroCouplingHeights({kGaAs, kDuroid}).at(0)});
  const auto least_split = [](const Layers& layers) {
    const auto split = [&](double height) {
      return SplitOverIsolated(layers.Strip(height), kDesignGap, kLowGigahertz);
    };
    return Minimum(split, 0.05, 0.55).value;
  };
  claims.Expect("C074", {least_split({kGaAs, kBeO})});
  claims.Expect("C075", {least_split({1.7, kAir})});
}

// How a zero-coupling height moves with frequency, as far as its first turn.
struct Locus {
  double start = 0.0;
  Extremum turn;

  double Excursion(double whole) const { return 100.0 * std::abs(turn.value - start) / whole; }
};

enum class Branch { kLower, kUpper };

// The two branches first move towards each other, by less than 0.04 mm.
Locus FollowZeroCoupling(const Layers& layers, Branch branch) {
  const bool lower = branch == Branch::kLower;
  const double start = ZeroCouplingHeights(layers).at(lower ? 0 : 1);
  const auto height = [&](double gigahertz) {
    const auto split = [&](double lower_height) {
      return EvenLessOdd(Paired(layers.Strip(lower_height), kDesignGap), gigahertz);
    };
    return ZeroBetween(split, start - 0.04, start + 0.04);
  };
  return {start, lower ? Maximum(height, 8.0, 25.0) : Minimum(height, 8.0, 25.0)};
}

// Figures 4.44 to 4.46.
void CheckZeroCouplingAgainstFrequency(ClaimChecker& claims) {
  const Locus beo_air = FollowZeroCoupling({kBeO, kAir}, Branch::kLower);
  claims.Expect("C076", {beo_air.start});
  claims.Expect("C077", {beo_air.turn.place});
  claims.Expect("C078", {beo_air.Excursion(beo_air.start)});
  claims.Expect("C079", {beo_air.Excursion(kTotalHeight)});
  const Locus alumina_air = FollowZeroCoupling({kAlumina, kAir}, Branch::kLower);
  claims.Expect("C080", {alumina_air.start});
  claims.Expect("C081", {alumina_air.turn.place});
  claims.Expect("C082", {alumina_air.Excursion(alumina_air.start)});
  claims.Expect("C083", {alumina_air.Excursion(kTotalHeight)});
  const Locus alumina_upper = FollowZeroCoupling({kAlumina, kDuroid}, Branch::kUpper);
  claims.Expect("C084", {alumina_upper.start});
  claims.Expect("C085", {alumina_upper.turn.place});
  claims.Expect("C086", {alumina_upper.Excursion(kTotalHeight)});
  const Locus alumina_lower = FollowZeroCoupling({kAlumina, kDuroid}, Branch::kLower);
  claims.Expect("C087", {alumina_lower.start});
  // A flat extremum: the height changes by about 1e-7 mm within this slack.
  claims.Expect("C088", {alumina_lower.turn.place}, 0.025);
  claims.Expect("C089", {alumina_lower.Excursion(kTotalHeight)});
  claims.Expect("C090", {alumina_lower.turn.value});
  const Locus gaas_air = FollowZeroCoupling({kGaAs, kAir}, Branch::kLower);
  claims.Expect("C091", {gaas_air.start});
  claims.Expect("C092", {gaas_air.Excursion(kTotalHeight)});
  const Locus gaas_upper = FollowZeroCoupling({kGaAs, kDuroid}, Branch::kUpper);
  claims.Expect("C093", {gaas_upper.start});
  claims.Expect("C094", {gaas_upper.Excursion(kTotalHeight)});
  const Locus gaas_lower = FollowZeroCoupling({kGaAs, kDuroid}, Branch::kLower);
  claims.Expect("C095", {gaas_lower.start});
  claims.Expect("C096", {gaas_lower.Excursion(kTotalHeight)});
}

// Figures 4.47 and 4.48: the gap widens from 0.6 mm.
void CheckZeroCouplingAgainstGap(ClaimChecker& claims) {
  for (const auto& [upper_claim, lower_claim, permittivity, gap] :
       {std::tuple("C097", "C098", kAlumina, 1.2),
        {"C099", "C100", kAlumina, 1.5},
        {"C101", "C102", kGaAs, 1.2},
        {"C103", "C104", kGaAs, 1.5}}) {
    const std::vector<double> before = ZeroCouplingHeights({permittivity, kDuroid}, 0.6);
    const std::vector<double> after = ZeroCouplingHeights({permittivity, kDuroid}, gap);
    ASSERT_EQ(after.size(), 2U);
    claims.Expect(upper_claim, {100.0 * (before.at(1) - after[1]) / kTotalHeight});
    claims.Expect(lower_claim, {100.0 * (after[0] - before.at(0)) / kTotalHeight});
  }
}

// The Fourier transform of the report's pulse, which is real because the pulse is even in time.
double GaussianSpectrum(double gigahertz) {
  const Waveform pulse = GaussianPulse(30e-12, 0.0);
  double sum = 0.0;
  for (int picosecond = -200; picosecond <= 200; ++picosecond)
    sum += pulse.At(1e-12 * picosecond) * std::cos(kTwoPi * 1e-3 * gigahertz * picosecond);
  return sum;
}

// Figures 4.49 to 4.52, and the text that leads to them.
void CheckLowCouplingDesign(ClaimChecker& claims) {
  const Layers layers{kAlumina, kDuroid};
  claims.Expect("C105", ForEach({0.1, 0.2, 0.3, 0.4, 0.5}, [&](double height) {
                  return std::abs(SplitOverEven(Paired(layers.Strip(height), kDesignGap), 100.0));
                }));
  claims.Expect("C106", {100.0 * GaussianSpectrum(15.0) / GaussianSpectrum(0.0)});

  const std::string strip = layers.Strip(0.22);
  const auto split = [&](double gigahertz) { return SplitOverEven(kLowCoupling, gigahertz); };
  const auto magnitude = [&](double gigahertz) { return std::abs(split(gigahertz)); };
  claims.Expect("C107", {ZeroBetween(split, 1.0, 15.0)});
  claims.Expect("C108", {ZeroBetween(split, 15.0, 40.0)});
  double largest = 0.0;
  for (int gigahertz = 0; gigahertz <= 40; ++gigahertz)
    largest = std::max(largest, magnitude(gigahertz));
  claims.Expect("C109", {largest});
  const Extremum widest = Maximum(magnitude, 30.0, 100.0);
  claims.Expect("C110", {widest.value});
  // A flat extremum: the split changes by about 1e-6 of itself within this slack.
  claims.Expect("C111", {widest.place}, 0.025);
  claims.Expect("C112", {magnitude(100.0), magnitude(125.0)});
  const auto slowing = [](const std::string& words) {
    return std::sqrt(Permittivity(words, 15.0)) - std::sqrt(Permittivity(words, 0.0));
  };
  claims.Expect("C113", {slowing(Strip(kDuroid)), slowing(strip), slowing(Strip(kAlumina))});

  claims.Expect("C114", {PulseAfter(kLowCoupling, 62.5).Sense()}, 2e-4);  // The time grid again.
  claims.Expect("C115", {PulseAfter(kLowCoupling, 125.0).Sense()});
  const PulseAfter longest(kLowCoupling, 250.0);
  claims.Expect("C116", {longest.Sense()});
  claims.Expect("C117", {longest.LeadingSense()});
  claims.Expect("C118", {PulseAfter(Paired(strip, 0.6), 250.0).Sense()});
  claims.Expect("C119", ZeroCouplingHeights(layers, 0.6));
}

struct ClaimFamily {
  const char* name;
  const char* first;
  const char* last;
  void (*check)(ClaimChecker&);
};

void PrintTo(const ClaimFamily& family, std::ostream* stream) { *stream << family.name; }

const std::vector<ClaimFamily> kFamilies{
    {"Dispersion", "C001", "C006", CheckDispersion},
    {"Pulses", "C007", "C024", CheckPulses},
    {"StackedSubstrates", "C025", "C038", CheckStackedSubstrates},
    {"Superstrates", "C039", "C044", CheckSuperstrates},
    {"Covers", "C045", "C064", CheckCovers},
    {"SwappedLayers", "C065", "C068", CheckSwappedLayers},
    {"ZeroCouplingAtLowFrequency", "C069", "C075", CheckZeroCouplingAtLowFrequency},
    {"ZeroCouplingAgainstFrequency", "C076", "C096", CheckZeroCouplingAgainstFrequency},
    {"ZeroCouplingAgainstGap", "C097", "C104", CheckZeroCouplingAgainstGap},
    {"LowCouplingDesign", "C105", "C119", CheckLowCouplingDesign}};

class ReportClaims : public testing::TestWithParam<ClaimFamily> {};

TEST_P(ReportClaims, AllMatchTheirConvergedValues) {
  ClaimChecker claims(GetParam().first, GetParam().last);
  GetParam().check(claims);
  EXPECT_THAT(claims.Unchecked(), testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Families, ReportClaims, testing::ValuesIn(kFamilies),
                         testing::PrintToStringParamName());

TEST(ReportClaimsFile, EveryRowBelongsToOneFamily) {
  const auto rows = ReadConvergedValues();
  EXPECT_EQ(rows.size(), 119U);
  for (const auto& row : rows) {
    const auto holds_row = [&](const ClaimFamily& family) {
      return family.first <= row.first && row.first <= family.last;
    };
    EXPECT_EQ(std::count_if(kFamilies.begin(), kFamilies.end(), holds_row), 1) << row.first;
  }
}

TEST(ReportFigures, ZeroCouplingHeightsHoldDownToDc) {
  for (const Layers& layers :
       {Layers{kBeO, kAir}, {kBeO, 1.8}, {kAlumina, kAir}, {kAlumina, kDuroid}, {kGaAs, kDuroid}}) {
    const std::vector<double> low = ZeroCouplingHeights(layers);
    const std::vector<double> at_dc = DesignedHeights(LowerHeightSearch(layers, kDesignGap, 0.0));
    ASSERT_EQ(at_dc.size(), low.size());
    for (std::size_t root = 0; root < low.size(); ++root)
      EXPECT_NEAR(at_dc[root] / low[root], 1.0, 2.5e-4) << layers.upper << " on " << layers.lower;
  }
}

// This figure and the next are in docs/report.md but not in the report.
TEST(ReportFigures, TheEvenModeLeaksUnderACloseCover) {
  const auto even = [](double air_gap) {
    return ModesOf(Paired(Covered(kGaAs, air_gap), kWideGap), 1e9 * kWideGigahertz).front();
  };
  EXPECT_EQ(even(0.075).confinement, Confinement::kLeaky);
  EXPECT_EQ(even(0.085).confinement, Confinement::kBound);
}

// In per cent of the 0.5 V that the source would put on a matched line.
TEST(ReportFigures, TheLowCouplingPairHasNearEndCrosstalk) {
  const Outcome run =
      RunCircuit(Bench{kLowCoupling + "length=250m"}.Cards() + kGaussianSource + ".tran 1p 5n\n");
  EXPECT_NEAR(100.0 * std::abs(LargestExcursion(run["near2"], 0.0).value) / 0.5, 4.7, 0.05);
}

TEST(Gallery, EveryFamilyIsDrawn) {
  const cli::ChildResult run =
      Workspace().Shell(Format("'{}' pictures; find pictures -name '*.png' -size +8k | wc -l",
                               SourcePath("examples/gallery/draw").string()));
  EXPECT_THAT(run.output, testing::EndsWith("\n8\n")) << run.messages;
}

}  // namespace
}  // namespace sdastrip::test::report_claims
