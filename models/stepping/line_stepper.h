// A fitted line in a transient, as a conductance beside a current source at every time point. It
// starts at rest, so its signals are departures from the operating point. They have a row for each
// strip and two columns: half the sum of the two ends, and half their difference. Currents flow
// into the line.
#pragma once

#include <vector>

#include "models/stepping/channel_stepper.h"

namespace sdastrip {

// Work per step is constant, and nothing is allocated once the history spans the delay.
class LineStepper {
 public:
  explicit LineStepper(const PassiveFit& fit);

  // Looks ahead to `time`, where column c of the currents is Conductance(c) * voltages + Source().
  // It may be called again, with any time after the last accepted one. `is_smooth` is false if the
  // signals may have a corner at that last one. Returns whether the conductances have changed.
  bool Predict(double time, bool is_smooth);
  const Matrix& Conductance(int column) const { return conductances_[column]; }
  const Matrix& Source() const { return source_; }

  // The longest step around the time last predicted, given the voltages there.
  double StepLimit(const Matrix& voltages);

  // Accepts the time last predicted.
  void Advance(const Matrix& voltages);

  // The waves that then went into the line, as voltages. They are referred to the impedance that
  // is 1 in each channel's units.
  const Matrix& IncidentWaves() const { return incident_waves_; }

 private:
  void AssembleConductances();
  const Matrix& ChannelVoltages(std::size_t channel, const Matrix& voltages);

  std::vector<ChannelStepper> channels_;
  std::vector<Matrix> current_bases_;
  std::vector<Matrix> voltage_bases_;
  double predicted_time_ = 0.0;
  bool is_smooth_ = false;
  std::array<Matrix, 2> conductances_;
  Matrix source_;
  Matrix incident_waves_;
  std::vector<Matrix> channel_voltages_;  // Scratch.
  Matrix weighted_;                       // Scratch, N x N.
};

}  // namespace sdastrip
