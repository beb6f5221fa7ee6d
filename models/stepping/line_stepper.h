// A fitted line in a transient, as a conductance beside a current source at every time point.
// Port vectors hold the near ends, then the far ends; currents flow into the line.
#pragma once

#include <vector>

#include "models/stepping/channel_stepper.h"

namespace sdastrip {

// Work per step is constant, and nothing is allocated once the history spans the delay.
class LineStepper {
 public:
  // Starts at time 0 from a steady state with these port voltages.
  LineStepper(const PassiveFit& fit, const Vector& voltages);

  // Looks ahead to `time`, where the currents are Conductance() * voltages + Source(). It may be
  // called again, with any time after the last accepted one.
  void Predict(double time);
  const Matrix& Conductance() const { return conductance_; }
  const Vector& Source() const { return source_; }

  // Accepts the time last predicted.
  void Advance(const Vector& voltages);

  // The longest step that resolves the waves arriving around the time last predicted.
  double StepLimit() const;

  // The peak of what the waves have held above the fit's band, over their own peak.
  double ShareAboveBand() const;

  // True once a sizeable wave has stopped growing. At the foot of even a slow edge, all that there
  // is so far lies above the band.
  bool HasSettled() const;

 private:
  void AssembleConductance();
  double PeakWave() const;

  std::vector<ChannelStepper> channels_;
  std::vector<Matrix> bases_;  // ChannelModel::currents.
  Index count_;
  double band_;
  double predicted_time_ = 0.0;
  double settled_peak_ = 0.0;  // The peak wave, as of when it last grew by 1 %.
  double growth_time_ = 0.0;
  // The channels carry only the departure from this steady state.
  Vector rest_voltages_;
  Vector rest_currents_;
  Matrix conductance_;
  Vector source_;
  Vector steady_source_;
  std::vector<Matrix> channel_voltages_;  // Scratch.
  Matrix halves_;                         // Scratch, N x 2.
  Matrix weighted_;                       // Scratch, N x N.
  std::array<Matrix, 2> half_conductances_;
};

}  // namespace sdastrip
