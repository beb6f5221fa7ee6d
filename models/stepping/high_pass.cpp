#include "models/stepping/high_pass.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {

// The filter is the sum of r s / (s - p) over its four poles.
HighPass::HighPass(double corner, Index signal_count)
    : states_(ComplexMatrix::Zero(kPoles, signal_count)) {
  for (int index = 0; index < kPoles; ++index) {
    const Complex root = std::polar(1.0, (5.0 + 2.0 * index) * kPi / 8.0);
    const Complex other = std::polar(1.0, (7.0 - 2.0 * index) * kPi / 8.0);
    const Complex slope = (root - std::conj(root)) * (root - other) * (root - std::conj(other));
    poles_[index] = kTwoPi * corner * root;
    residues_[index] = 2.0 * root * root * root / slope;
  }
}

double HighPass::Step(double length, const Matrix& changes) {
  // Keeps idle states out of the slow subnormal range.
  constexpr double kTrickle = 1e-100;
  // Beyond this many radians a state has decayed to nothing, and below the second (exp(x) - 1) / x
  // would lose its digits.
  constexpr double kLongStep = 100.0;
  constexpr double kShortStep = 1e-4;
  if (std::abs(length - length_) > 1e-8 * length) {
    length_ = length;
    for (int index = 0; index < kPoles; ++index) {
      const Complex argument = poles_[index] * length;
      decays_[index] = std::norm(argument) > Square(kLongStep) ? 0.0 : std::exp(argument);
      gains_[index] = std::norm(argument) < Square(kShortStep) ? 1.0 + 0.5 * argument
                                                               : (decays_[index] - 1.0) / argument;
    }
  }
  double largest = 0.0;
  for (Index signal = 0; signal < changes.size(); ++signal) {
    double output = 0.0;
    for (int index = 0; index < kPoles; ++index) {
      Complex& state = states_(index, signal);
      state = decays_[index] * state + gains_[index] * (changes(signal) + kTrickle);
      output += (residues_[index] * state).real();
    }
    largest = std::max(largest, std::abs(output));
  }
  return largest;
}

}  // namespace sdastrip
