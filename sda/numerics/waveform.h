#pragma once

#include <string>
#include <vector>

namespace sdastrip {

// A signal that is linear between its samples and constant beyond them.
struct Waveform {
  std::vector<double> times;  // Ascending.
  std::vector<double> values;

  double At(double time) const;
};

struct Peak {
  double value = 0.0;  // With its sign.
  double time = 0.0;
};

// The largest excursion from `level`.
Peak LargestExcursion(const Waveform& waveform, double level);

// The largest difference at the times of `waveform`.
double LargestDifference(const Waveform& waveform, const Waveform& reference);

// The times between which any of them moves by more than `share` of the largest excursion, and a
// tenth more on each side.
std::pair<double, double> ActiveSpan(const std::vector<Waveform>& waveforms, double share);

// The time that the steepest slope would take to cross the whole range of values.
double EdgeTime(const Waveform& waveform);

// A step of 1, 2 or 5 times a power of ten that takes 40 to 100 to cross that time.
double ResolvingStep(const Waveform& waveform);

// The frequency below which nearly all of a waveform lies.
inline double Bandwidth(const Waveform& waveform) { return 0.6 / EdgeTime(waveform); }

// The pulses below have height 1.

// exp(-ln 2 ((t - centre) / half_width)^2), the report's equation 4.1, sampled to 1e-5.
Waveform GaussianPulse(double half_width, double centre);

// Centred on t = 0, and `width` wide at half height.
Waveform TrapezoidalPulse(double width, double edge);

}  // namespace sdastrip
