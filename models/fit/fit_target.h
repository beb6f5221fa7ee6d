// What a fit aims at, and the weight that this gives to each frequency.
#pragma once

namespace sdastrip {

// The error of a sine that ends a model's band, as a share of the incident wave. The rest of the
// promised 1 % is left to the time steps, and to what lies between the samples.
inline constexpr double kSineLimit = 0.008;

// How much more the errors count while the line is electrically short. That holds its capacitance
// at low frequencies, but costs the pulses where the data are not causal.
enum class SlowEmphasis { kNone, kUsual, kRaised, kStrong };

struct FitTarget {
  double pulse_band = 0.0;  // Gaussians of half width 1 / this are to be within the tolerance.
  double tolerance = 0.0;
  // Sines up to here are to be within kSineLimit. Without it they are so to about pulse_band / 2.
  double sine_band = 0.0;
  double sine_weight = 0.0;  // Beside 1 for the slowest signals.
  SlowEmphasis slow_emphasis = SlowEmphasis::kUsual;

  bool HasSines() const { return sine_band > 0.0; }

  // See PassiveFit.
  double Range() const;

  // It is 1 in the band of the sines, and fades just above it.
  double SineShare(double frequency) const;
};

// The spectrum of a Gaussian of half width 1 / band, which the fit's error is quoted for.
double TestSpectrum(double frequency, double band);

}  // namespace sdastrip
