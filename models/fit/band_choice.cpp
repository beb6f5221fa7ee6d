#include "models/fit/band_choice.h"

#include <algorithm>
#include <cmath>

#include "models/fit/channels.h"
#include "models/fit/propagation_fit.h"
#include "sda/base/error.h"
#include "sda/base/format.h"

namespace sdastrip {
namespace {

// What a band that nobody asked for may cost.
constexpr Index kAffordablePairs = 60;

// Of the impedance. Beyond it no causal model is of any use.
constexpr double kMostDrift = 0.15;

// Bands in hertz: what edges on a board need, and what is offered for a pair and for a bus.
constexpr double kBoardBand = 40e9;
constexpr double kPairBand = 80e9;
constexpr double kBusBand = 50e9;

// How long a short line is at the top of its band.
constexpr double kWavelengthsOnChip = 3.0;

// Where the impedance has drifted too far.
double DispersionLimit(const LineTable& table) {
  if (table.IsSlotline()) return std::min(table.frequencies.back(), kBoardBand);
  const auto impedances = [&](Index index) -> Vector {
    return table.inductances[index]
        .diagonal()
        .real()
        .cwiseQuotient(table.capacitances[index].diagonal().real())
        .cwiseSqrt();
  };
  // Skin effect lowers the impedance causally, and is over a hundredth of the way up.
  const std::vector<double>& frequencies = table.frequencies;
  const Index first =
      std::lower_bound(frequencies.begin(), frequencies.end(), frequencies.back() / 100.0) -
      frequencies.begin();
  const Vector start = impedances(first);
  // A conducting layer, or the loss of a given line, makes L and C fall, causally, anywhere in the
  // band. Only a rise of L is drift.
  Vector least = table.inductances[first].diagonal().real();
  for (Index index = first + 1; index < std::ssize(frequencies); ++index) {
    const Vector inductances = table.inductances[index].diagonal().real();
    least = least.cwiseMin(inductances);
    const Vector drift = table.IsOnConductingLayer() || !table.section
                             ? Vector(inductances.cwiseQuotient(least))
                             : Vector(impedances(index).cwiseQuotient(start));
    if (drift.array().log().abs().maxCoeff() > kMostDrift) return frequencies[index - 1];
  }
  return frequencies.back();
}

// Edges on a board are rarely faster than this, and the cost of a fit grows steeply with the number
// of conductors. A line on a chip is used at frequencies where it is some wavelengths long.
double UsefulBand(const LineTable& table, double length) {
  const LineConstants constants = table.At(table.frequencies.back() / 10.0);
  const double slowness =
      std::sqrt((constants.inductance(0, 0) * constants.capacitance(0, 0)).real());
  return std::max(table.Conductors() <= 2 ? kPairBand : kBusBand,
                  kWavelengthsOnChip / (slowness * length));
}

bool Fits(const std::vector<Channel>& channels, double length, double band, double tolerance,
          Index most_pairs) {
  return std::all_of(channels.begin(), channels.end(), [&](const Channel& channel) {
    if (IsPureDelay(channel)) return true;
    const std::vector<Complex> poles =
        LayOutPoles(ChannelData(channel.table, length, band, tolerance), 1.0, most_pairs + 1).poles;
    return std::count_if(poles.begin(), poles.end(),
                         [](Complex pole) { return pole.imag() > 0.0; }) <= most_pairs;
  });
}

double TwoDigits(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1.0);
  return unit * std::floor(value / unit);
}

}  // namespace

double ChooseBand(const LineTable& table, double length, const FitOptions& options) {
  const bool given = options.band > 0.0;
  const double wanted =
      given ? options.band : std::min(DispersionLimit(table), UsefulBand(table, length));
  const std::vector<Channel> channels = SplitIntoChannels(table, length, wanted);
  double band = wanted;
  while (!Fits(channels, length, band, options.tolerance, given ? kMostPairs : kAffordablePairs))
    band /= 1.1;
  if (given && band < wanted) {
    throw InputError(Format(
        "fmax = {}: over length = {} the modes spread over more than {} periods; lower fmax to {}, "
        "or join shorter lines",
        Engineering(wanted, "Hz"), Engineering(length, "m"), kMostPairs, Engineering(band, "Hz")));
  }
  return given ? band : TwoDigits(band);
}

std::optional<double> NarrowerBand(double band) {
  constexpr double kNarrowing = 2.5;
  if (band <= kBoardBand) return std::nullopt;
  return std::max(TwoDigits(band / kNarrowing), kBoardBand);
}

std::optional<double> WiderBand(const LineTable& table, double length, double band,
                                double tolerance) {
  constexpr double kWorthwhile = 1.3;
  const double wider = TwoDigits(std::min(table.frequencies.back(), kBoardBand));
  if (wider < kWorthwhile * band || table.validity.higher_mode_onset.value_or(wider) > band ||
      !Fits(SplitIntoChannels(table, length, wider), length, wider, tolerance, kAffordablePairs))
    return std::nullopt;
  return wider;
}

}  // namespace sdastrip
