// One channel of a fitted line in time. Signals have two columns: half the sum of the two ends, and
// half their difference. These do not interact, and with sign = +1 and -1 each obeys
//   v = u - Z * i,   w = Yc * v + i,   i = Yc * v - sign H * w(t - delay).
// The port's current is i, plus Ye * u if there is an end admittance.
#pragma once

#include <array>
#include <limits>
#include <optional>

#include "models/fit/passive_fit.h"
#include "models/stepping/recursive_filter.h"
#include "models/stepping/wave_history.h"

namespace sdastrip {

// It starts at rest, at time 0.
class ChannelStepper {
 public:
  // `range` is that of the PassiveFit.
  ChannelStepper(const ChannelModel& model, double range);

  // Looks ahead to `time`, where column c of the current is Conductance(c) u + Source(). Returns
  // whether the conductances have changed. `is_smooth` is false if the signals may have a corner at
  // the last time point.
  bool Predict(double time, bool is_smooth);
  const Matrix& Conductance(int column) const { return conductances_[column]; }
  const Matrix& Source() const { return source_; }

  // Moves to the time last predicted, given the voltages u there.
  void Advance(const Matrix& voltages);
  const Matrix& PortCurrent() const { return port_current_; }

  // The longest step that follows the arriving waves around the time last predicted, to a small
  // share of `amplitude`.
  double ArrivalLimit(double amplitude);

  // True if the step is so short beside the delay that the next needs no TruncationLimit.
  bool IsWithinDelay() const { return 2.0 * step_.length <= shortest_limit_; }
  // The longest step that integrates the line's L and C well, given the voltages u at the time
  // last predicted. It is never less than the delay.
  double TruncationLimit(const Matrix& voltages, double amplitude);

  // The largest wave so far.
  double PeakWave() const { return peak_wave_; }

 private:
  static constexpr double kNoLimit = std::numeric_limits<double>::infinity();

  void SetStep(const TimeStep& step);
  void FindWaves(const Matrix& voltages);
  void WatchSlopes();

  double delay_;
  double spread_;
  // Shorter steps would resolve nothing that the model passes. Zero for a pure delay.
  double resolving_step_ = 0.0;
  double shortest_limit_;
  RecursiveFilter admittance_;
  RecursiveFilter propagation_;
  RecursiveFilter end_impedance_;
  std::optional<RecursiveFilter> end_admittance_;
  WaveHistory history_;

  double time_ = 0.0;
  double trial_time_ = 0.0;
  TimeStep step_;
  double last_step_ = 0.0;
  double present_share_ = 0.0;  // Of the delayed wave, when the step exceeds the delay.
  std::array<Matrix, 2> conductances_;
  std::array<Matrix, 2> by_own_end_;
  std::array<Matrix, 2> by_arrival_;
  Matrix source_;
  Matrix delayed_;
  Matrix port_current_;
  std::array<Matrix, 3> signals_;  // Scratch.
  std::array<Matrix, 3> squares_;  // Scratch.

  double peak_wave_ = 0.0;
  // The steepest wave to enter H in the present period of `spread_`, and in the one before.
  std::array<double, 2> slopes_{};
  // Likewise the shortest step that a corner of those waves has asked for.
  std::array<double, 2> corner_limits_{kNoLimit, kNoLimit};
  double trial_corner_limit_ = kNoLimit;
  double period_end_ = 0.0;
};

}  // namespace sdastrip
