// One channel of a fitted line in time. Signals have two columns: half the sum of the two ends, and
// half their difference. These do not interact, and with sign = +1 and -1 each obeys
//   v = u - Z * i,   w = Yc * v + i,   i = Yc * v - sign H * w(t - delay).
// The port's current is i, plus Ye * u if there is an end admittance.
#pragma once

#include <array>
#include <optional>

#include "models/fit/passive_fit.h"
#include "models/stepping/recursive_filter.h"
#include "models/stepping/wave_history.h"

namespace sdastrip {

// It starts at rest, at time 0.
class ChannelStepper {
 public:
  ChannelStepper(const ChannelModel& model, double band);

  // Looks ahead to `time`, where column c of the current is Conductance(c) u + Source(). Returns
  // whether the conductances have changed.
  bool Predict(double time);
  const Matrix& Conductance(int column) const { return conductances_[column]; }
  const Matrix& Source() const { return source_; }

  // Moves to the time last predicted, given the voltages u there.
  void Advance(const Matrix& voltages);

  // The longest step that follows the arriving waves around the time last predicted, to a small
  // share of `amplitude`.
  double StepLimit(double amplitude) const;

  // The largest wave so far, and the largest part of one that was above the band.
  double PeakWave() const { return peak_wave_; }
  double PeakAboveBand() const { return peak_above_band_; }

 private:
  void SetStep(double step);
  void WatchSlopes();

  double delay_;
  double spread_;
  double band_;
  double passband_;  // Below the band if loss lets nothing faster through.
  RecursiveFilter admittance_;
  RecursiveFilter propagation_;
  RecursiveFilter end_impedance_;
  std::optional<RecursiveFilter> end_admittance_;
  RecursiveFilter high_pass_;
  WaveHistory history_;

  double time_ = 0.0;
  double trial_time_ = 0.0;
  double step_ = 0.0;
  double present_share_ = 0.0;  // Of the delayed wave, when the step exceeds the delay.
  std::array<Matrix, 2> conductances_;
  std::array<Matrix, 2> by_own_end_;
  std::array<Matrix, 2> by_arrival_;
  Matrix source_;
  Matrix delayed_;
  std::array<Matrix, 3> signals_;  // Scratch.
  std::array<Matrix, 3> squares_;  // Scratch.

  double peak_wave_ = 0.0;
  double peak_above_band_ = 0.0;
  // The steepest wave to enter H in the present period of `spread_`, and in the one before.
  std::array<double, 2> slopes_{};
  double period_end_ = 0.0;
};

}  // namespace sdastrip
