#include "sda/numerics/waveform.h"

#include <algorithm>
#include <cmath>

#include "sda/base/numbers.h"

namespace sdastrip {

double Waveform::At(double time) const {
  const Index after = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  if (after == 0) return values.front();
  if (after == std::ssize(times)) return values.back();
  return std::lerp(values[after - 1], values[after],
                   (time - times[after - 1]) / (times[after] - times[after - 1]));
}

Peak LargestExcursion(const Waveform& waveform, double level) {
  Peak peak;
  for (Index index = 0; index < std::ssize(waveform.times); ++index) {
    const double excursion = waveform.values[index] - level;
    if (std::abs(excursion) > std::abs(peak.value)) peak = {excursion, waveform.times[index]};
  }
  return peak;
}

double LargestDifference(const Waveform& waveform, const Waveform& reference) {
  double largest = 0.0;
  for (Index index = 0; index < std::ssize(waveform.times); ++index) {
    const double difference =
        std::abs(waveform.values[index] - reference.At(waveform.times[index]));
    if (std::isnan(difference)) return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

std::pair<double, double> ActiveSpan(const std::vector<Waveform>& waveforms, double share) {
  double visible = 0.0;
  for (const Waveform& waveform : waveforms)
    visible = std::max(visible,
                       share * std::abs(LargestExcursion(waveform, waveform.values.front()).value));
  double first = waveforms.front().times.back();
  double last = waveforms.front().times.front();
  for (const Waveform& waveform : waveforms) {
    for (std::size_t index = 0; index < waveform.times.size(); ++index) {
      if (std::abs(waveform.values[index] - waveform.values.front()) >= visible)
        first = std::min(first, waveform.times[index]);
      if (std::abs(waveform.values[index] - waveform.values.back()) >= visible)
        last = std::max(last, waveform.times[index]);
    }
  }
  const double margin = std::abs(last - first) / 10.0;
  return {std::min(first, last) - margin, std::max(first, last) + margin};
}

double EdgeTime(const Waveform& waveform) {
  double slope = 0.0;
  for (Index index = 1; index < std::ssize(waveform.times); ++index) {
    slope = std::max(slope, std::abs(waveform.values[index] - waveform.values[index - 1]) /
                                (waveform.times[index] - waveform.times[index - 1]));
  }
  const auto [lowest, highest] =
      std::minmax_element(waveform.values.begin(), waveform.values.end());
  return (*highest - *lowest) / slope;
}

double ResolvingStep(const Waveform& waveform) {
  constexpr double kFewestSteps = 39.9;  // Just under 40, so that rounding keeps a round step.
  const double wanted = EdgeTime(waveform) / kFewestSteps;
  const double decade = std::pow(10.0, std::floor(std::log10(wanted)));
  return decade * (wanted < 2.0 * decade ? 1.0 : wanted < 5.0 * decade ? 2.0 : 5.0);
}

Waveform GaussianPulse(double half_width, double centre) {
  constexpr int kSamplesPerHalfWidth = 300;
  Waveform pulse;
  for (int index = -6 * kSamplesPerHalfWidth; index <= 6 * kSamplesPerHalfWidth; ++index) {
    const double position = static_cast<double>(index) / kSamplesPerHalfWidth;
    pulse.times.push_back(centre + position * half_width);
    pulse.values.push_back(std::exp2(-Square(position)));
  }
  return pulse;
}

Waveform TrapezoidalPulse(double width, double edge) {
  return {
      {-(width + edge) / 2.0, -(width - edge) / 2.0, (width - edge) / 2.0, (width + edge) / 2.0},
      {0.0, 1.0, 1.0, 0.0}};
}

}  // namespace sdastrip
