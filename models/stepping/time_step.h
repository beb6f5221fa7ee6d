// The shape that every signal is taken to have within a time step.
#pragma once

namespace sdastrip {

// With u from 0 to 1 across the step, a signal is its straight line plus c u (u - 1), where
//   c = by_change * (its change in this step) - by_last_change * (its change in the last).
// That is the parabola through three time points. Over steps longer than the delay it integrates
// the line's L and C as Gear's second-order method does. A straight line would be backward Euler,
// which damps a resonance.
struct TimeStep {
  double length = 0.0;
  double by_change = 0.0;
  double by_last_change = 0.0;
};

// A `last_length` of zero gives the straight line, which is right after a corner.
inline TimeStep StepAfter(double last_length, double length) {
  if (last_length == 0.0) return {length};
  const double share = length / (length + last_length);
  return {length, share, share * length / last_length};
}

}  // namespace sdastrip
