#include "models/stepping/line_stepper.h"

#include <algorithm>
#include <limits>

namespace sdastrip {

LineStepper::LineStepper(const PassiveFit& fit)
    : source_(Matrix::Zero(fit.Conductors(), 2)),
      incident_waves_(source_),
      weighted_(fit.Conductors(), fit.Conductors()) {
  for (const ChannelModel& model : fit.channels) {
    channels_.emplace_back(model, fit.range);
    current_bases_.push_back(model.currents);
    voltage_bases_.push_back(model.voltages);
    channel_voltages_.emplace_back(model.currents.cols(), 2);
  }
  conductances_.fill(weighted_);
}

void LineStepper::AssembleConductances() {
  for (int column = 0; column < 2; ++column) {
    conductances_[column].setZero();
    for (std::size_t index = 0; index < channels_.size(); ++index) {
      const Matrix& basis = current_bases_[index];
      auto weighted = weighted_.leftCols(basis.cols());
      weighted.noalias() = basis.lazyProduct(channels_[index].Conductance(column));
      conductances_[column].noalias() += weighted.lazyProduct(basis.transpose());
    }
  }
}

bool LineStepper::Predict(double time, bool is_smooth) {
  if (time == predicted_time_ && is_smooth == is_smooth_) return false;
  predicted_time_ = time;
  is_smooth_ = is_smooth;
  bool changed = false;
  source_.setZero();
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    changed |= channels_[index].Predict(time, is_smooth);
    source_.noalias() += current_bases_[index].lazyProduct(channels_[index].Source());
  }
  if (changed) AssembleConductances();
  return changed;
}

const Matrix& LineStepper::ChannelVoltages(std::size_t channel, const Matrix& voltages) {
  channel_voltages_[channel].noalias() = current_bases_[channel].transpose().lazyProduct(voltages);
  return channel_voltages_[channel];
}

void LineStepper::Advance(const Matrix& voltages) {
  incident_waves_ = 0.5 * voltages;
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    channels_[index].Advance(ChannelVoltages(index, voltages));
    incident_waves_.noalias() +=
        0.5 * voltage_bases_[index].lazyProduct(channels_[index].PortCurrent());
  }
}

double LineStepper::StepLimit(const Matrix& voltages) {
  // About 0.1 mV on a 50 ohm line; weaker waves need no care.
  double amplitude = 1e-5;
  for (const ChannelStepper& channel : channels_)
    amplitude = std::max(amplitude, channel.PeakWave());
  double limit = std::numeric_limits<double>::infinity();
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    ChannelStepper& channel = channels_[index];
    limit = std::min(limit, channel.ArrivalLimit(amplitude));
    if (!channel.IsWithinDelay())
      limit = std::min(limit, channel.TruncationLimit(ChannelVoltages(index, voltages), amplitude));
  }
  return limit;
}

}  // namespace sdastrip
