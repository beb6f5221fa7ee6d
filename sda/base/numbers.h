// Conventions of the whole project: SI units, time as exp(+jwt), waves as exp(-gamma z),
// capacitance and conductance matrices in Maxwell form.
#pragma once

#include <complex>
#include <cstddef>
#include <numbers>

namespace sdastrip {

using Index = std::ptrdiff_t;
using Complex = std::complex<double>;

inline constexpr Complex kJ{0.0, 1.0};
inline constexpr double kPi = std::numbers::pi;
inline constexpr double kTwoPi = 2.0 * kPi;

inline constexpr double kDecibelsPerNeper = 20.0 / std::numbers::ln10;

// CODATA 2018.
inline constexpr double kLightSpeed = 299792458.0;
inline constexpr double kMu0 = 1.25663706212e-6;
inline constexpr double kEpsilon0 = 1.0 / (kMu0 * kLightSpeed * kLightSpeed);
inline constexpr double kBoltzmann = 1.380649e-23;

template <class Number>
constexpr Number Square(const Number& value) {
  return value * value;
}

constexpr double FreeSpaceWavenumber(double frequency) { return kTwoPi * frequency / kLightSpeed; }

}  // namespace sdastrip
