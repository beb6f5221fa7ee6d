#include "models/fit_target.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {

FitTarget::FitTarget(const LineTable& table, double length, double band, double tolerance)
    : table_(table), length_(length), band_(band), tolerance_(tolerance) {
  const LineConstants reference = table.At(band / 20.0);
  transit_time_ = length * reference.capacitance.real().diagonal().maxCoeff();
  const double resistance = length * table.resistance.norm();
  // Below the corner the lumped resistance misplaces the line's RC delay, by a tenth of tolerance.
  if (resistance > 0.0)
    end_corner_ = std::min(0.2 * tolerance / (resistance * transit_time_), band);
}

LineConstants FitTarget::ConstantsAt(double frequency) const {
  LineConstants constants = table_.At(frequency);
  // R - R a / (s + a) = s R / (s + a), which is an inductance.
  constants.inductance +=
      constants.resistance.cast<Complex>() / Complex(end_corner_, kTwoPi * frequency);
  constants.resistance.setZero();
  return constants;
}

Waves FitTarget::At(double frequency) const { return WavesOf(ConstantsAt(frequency), frequency); }

RationalMatrix FitTarget::EndImpedance() const {
  const Matrix half = table_.resistance * (length_ / 2.0);
  if (end_corner_ == 0.0) return {half, {}, {}};
  return {half, {-end_corner_}, {-half.cast<Complex>()}};
}

double FitTarget::LowestFeature() const {
  double lowest = band_ / 30.0;
  if (end_corner_ > 0.0) lowest = std::min(lowest, end_corner_ / kTwoPi);
  const double negligible =
      std::max(0.1 * tolerance_ / (kTwoPi * transit_time_), table_.frequencies.front());
  const LineConstants first = table_.At(0.0);
  for (Index index = 0;
       index < std::ssize(table_.frequencies) && table_.frequencies[index] < lowest; ++index) {
    const double change =
        (table_.inductances[index] - first.inductance.real()).norm() / first.inductance.norm() +
        (table_.capacitances[index] - first.capacitance.real()).norm() / first.capacitance.norm();
    if (change > 0.3 * tolerance_)
      return std::min(lowest, std::max(table_.frequencies[index], negligible));
  }
  return lowest;
}

Delays FitTarget::DelaysAt(double frequency) const {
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
