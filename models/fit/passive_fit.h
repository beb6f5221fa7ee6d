// A length of line as a passive, causal model: the method of characteristics with a rational
// characteristic admittance Yc, and a propagation H that is a delay times a rational matrix.
#pragma once

#include <vector>

#include "models/fit/channel_model.h"

namespace sdastrip {

struct FitOptions {
  double band = 0.0;  // fmax; zero leaves the choice to the fit.
  double tolerance = 1e-3;

  bool operator==(const FitOptions&) const = default;
};

// The subject of a missed fit that shows at low frequencies, which nearly every signal has.
inline constexpr std::string_view kSlowSignals = "slow signals";

// From this error of the capacitance on, an RC response is off by over 1 %, and a transient warns.
inline constexpr double kWarnedSlowError = 0.027;

// Its three frequencies are infinite for a line that is a pure delay.
struct PassiveFit {
  std::vector<ChannelModel> channels;
  // Up to here every steady sine is within 1 % of the incident wave. It may exceed a low fmax.
  double band = 0.0;
  // Above this the model absorbs what is sent in. It is about twice the band.
  double range = 0.0;
  // The largest error of any port voltage, between matched ends, for a 1 V Gaussian of half
  // width 1 / pulse_band or any slower signal.
  double error = 0.0;
  double pulse_band = 0.0;
  // The relative error of the line's capacitance and leakage at low frequencies.
  double slow_error = 0.0;
  Diagnostics diagnostics;  // Of a missed band or tolerance, and of every fall-back.

  Index Conductors() const { return channels.front().currents.rows(); }
};

// Throws InputError if the line is too many wavelengths long for the band.
PassiveFit FitLine(const LineTable& table, double length, const FitOptions& options, int threads);

// The model's own S-parameters at the line's ports.
Blocks<Complex> Scattering(const PassiveFit& fit, double frequency, double reference);

// The model's reflection less the line's, for waves of voltage at the ports. They are referred to
// the impedance that is 1 in each channel's units.
HalfMatrices ReflectionError(const PassiveFit& fit, double frequency);

// One line that gives the band, the order and the error.
std::string DescribeFit(const PassiveFit& fit);

}  // namespace sdastrip
