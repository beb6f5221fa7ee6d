#include "models/fit/channel_data.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {
namespace {

// Shares of the tolerance: for the RC delay that the lumped resistance misplaces (it costs half of
// this), for the phase of a line too short to matter, and for a change of L and C that needs no
// pole.
constexpr double kEndDelayShare = 0.2;
constexpr double kShortLineShare = 0.1;
constexpr double kFlatShare = 0.3;

// Of the attenuation at DC. The ends' resistance grows exponentially with it, and their corner
// falls.
constexpr double kMostLumpedNepers = 3.0;

}  // namespace

ChannelData::ChannelData(const LineTable& table, double length, double band, double tolerance)
    : table_(table),
      length_(length),
      band_(band),
      tolerance_(tolerance),
      at_dc_(DcNetworkOf(table.dc_resistance, table.leakage, length, kMostLumpedNepers)) {
  const LineConstants reference = table.At(band / kBandOverReference);
  transit_time_ = length * reference.capacitance.real().diagonal().maxCoeff();
  const double loss = at_dc_.resistance.norm() + length * table.leakage.norm();
  if (loss > 0.0) end_corner_ = std::min(kEndDelayShare * tolerance / (loss * transit_time_), band);
}

LineConstants ChannelData::ConstantsAt(double frequency) const {
  LineConstants constants = table_.At(frequency);
  // R - R a / (s + a) = s R / (s + a), which is an inductance.
  constants.inductance +=
      constants.dc_resistance.cast<Complex>() / Complex(end_corner_, kTwoPi * frequency);
  constants.dc_resistance.setZero();
  if (constants.leakage.size() > 0) {
    constants.capacitance +=
        constants.leakage.cast<Complex>() / Complex(end_corner_, kTwoPi * frequency);
    constants.leakage = Matrix();
  }
  return constants;
}

Waves ChannelData::At(double frequency) const { return WavesOf(ConstantsAt(frequency), frequency); }

RationalMatrix ChannelData::EndImpedance() const {
  const Matrix half = at_dc_.resistance / 2.0;
  if (end_corner_ == 0.0) return {half, {}, {}};
  return {half, {-end_corner_}, {-half.cast<Complex>()}};
}

std::optional<RationalMatrix> ChannelData::EndAdmittance() const {
  if (table_.leakage.isZero(0.0)) return std::nullopt;
  return RationalMatrix{at_dc_.leakage, {-end_corner_}, {-at_dc_.leakage.cast<Complex>()}};
}

double ChannelData::LowestFeature() const {
  double lowest = band_ / 30.0;
  if (end_corner_ > 0.0) lowest = std::min(lowest, end_corner_ / kTwoPi);
  const double negligible =
      std::max(kShortLineShare * tolerance_ / (kTwoPi * transit_time_), table_.frequencies.front());
  const LineConstants first = table_.At(0.0);
  for (Index index = 0;
       index < std::ssize(table_.frequencies) && table_.frequencies[index] < lowest; ++index) {
    const double change =
        (table_.inductances[index] - first.inductance.real()).norm() / first.inductance.norm() +
        (table_.capacitances[index] - first.capacitance.real()).norm() / first.capacitance.norm();
    if (change > kFlatShare * tolerance_)
      return std::min(lowest, std::max(table_.frequencies[index], negligible));
  }
  return lowest;
}

bool ChannelData::HasSkinTail() const {
  constexpr double kNotableGrowth = 0.05;
  const double lowest = std::max(LowestFeature(), 30.0 * table_.frequencies.front());
  // In real metal the current has spread evenly by then, and this part of L falls with frequency.
  const auto loss_at = [&](double frequency) {
    return table_.At(frequency).inductance.imag().norm();
  };
  return loss_at(lowest / 30.0) > 3.0 * loss_at(lowest) &&
         loss_at(lowest / 30.0) > kNotableGrowth * table_.At(band_).inductance.norm();
}

Delays ChannelData::DelaysAt(double frequency) const {
  return GroupDelaysAt([this](double at) { return At(at); }, length_, frequency);
}

double TestSpectrum(double frequency, double band) {
  return std::exp(-Square(kPi * frequency / band) / std::numbers::ln2);
}

Vector SampleMeasure(const std::vector<double>& frequencies, double band, double logarithmic) {
  const Index count = std::ssize(frequencies);
  Vector measure(count);
  for (Index index = 0; index < count; ++index) {
    const double frequency = frequencies[index];
    const double width =
        (frequencies[std::min(index + 1, count - 1)] - frequencies[std::max<Index>(index - 1, 0)]) /
        2.0;
    measure(index) = std::sqrt(width / std::max(band, frequency) + logarithmic * width / frequency);
  }
  return measure;
}

}  // namespace sdastrip
