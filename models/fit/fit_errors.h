// How far a fitted channel is from its table, for pulses, for sines and for slow signals.
#pragma once

#include "models/fit/channel_model.h"

namespace sdastrip {

// The largest error of a port voltage between matched ends, for 1 V Gaussians of half width
// 1 / band or more.
double PulseError(const ChannelModel& model, double band);

// The frequency, at most `top`, up to which every steady sine is within 1 % of the incident wave,
// between matched ends and between 50 ohm ends.
double SineBand(const ChannelModel& model, double top);

// The largest relative error of the line's admittance to ground while the line is electrically
// short. That is what sets a response between ends of high impedance.
double SlowError(const ChannelModel& model, double band);

// The model's reflection less the line's, in the channel's units.
HalfMatrices ReflectionError(const ChannelModel& model, double frequency);

}  // namespace sdastrip
