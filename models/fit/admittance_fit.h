#pragma once

#include "models/fit/channel_data.h"

namespace sdastrip {

// A symmetric fit of the characteristic admittance whose real part is well above zero everywhere.
//
// The power-current impedance of a lossless dispersive line is real and rises, which no causal
// function does. A closer fit needs more phase, and passivity then takes that phase out of H as
// loss; so the fit follows the data only where signals are strong, and is flat beyond.
// If no such fit is found, a constant stands in and `diagnostics` says so.
RationalMatrix FitAdmittance(const ChannelData& data, Diagnostics& diagnostics);

// Estimates of what the error of Yc alone does between matched ends.
struct AdmittanceErrors {
  double of_sines = 0.0;   // The largest in the target's band of sines.
  double of_pulses = 0.0;  // A bound for its pulse.
};
AdmittanceErrors ErrorsOf(const RationalMatrix& admittance, const ChannelData& data);

}  // namespace sdastrip
