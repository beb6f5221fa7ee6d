#include "models/stepping/line_stepper.h"

#include <algorithm>
#include <limits>

namespace sdastrip {

LineStepper::LineStepper(const PassiveFit& fit, const Vector& voltages)
    : count_(fit.dc_conductance.rows()),
      band_(fit.band),
      rest_voltages_(voltages),
      rest_currents_(2 * count_),
      conductance_(2 * count_, 2 * count_),
      source_(2 * count_),
      steady_source_(2 * count_),
      halves_(count_, 2),
      weighted_(count_, count_) {
  for (const ChannelModel& model : fit.channels) {
    channels_.emplace_back(model, fit.band);
    bases_.push_back(model.currents);
    channel_voltages_.emplace_back(model.currents.cols(), 2);
  }
  half_conductances_.fill(weighted_);
  rest_currents_.head(count_) =
      fit.dc_conductance.lazyProduct(voltages.head(count_) - voltages.tail(count_));
  rest_currents_.tail(count_) = -rest_currents_.head(count_);
  rest_currents_.reshaped(count_, 2) += fit.dc_leakage.lazyProduct(voltages.reshaped(count_, 2));
}

void LineStepper::AssembleConductance() {
  for (int column = 0; column < 2; ++column) {
    half_conductances_[column].setZero();
    for (std::size_t index = 0; index < channels_.size(); ++index) {
      const Matrix& basis = bases_[index];
      auto weighted = weighted_.leftCols(basis.cols());
      weighted.noalias() = basis.lazyProduct(channels_[index].Conductance(column));
      half_conductances_[column].noalias() += weighted.lazyProduct(basis.transpose());
    }
  }
  const auto& [alike, opposite] = half_conductances_;
  conductance_.topLeftCorner(count_, count_) = conductance_.bottomRightCorner(count_, count_) =
      0.5 * (alike + opposite);
  conductance_.topRightCorner(count_, count_) = conductance_.bottomLeftCorner(count_, count_) =
      0.5 * (alike - opposite);
  steady_source_.noalias() = rest_currents_ - conductance_.lazyProduct(rest_voltages_);
}

void LineStepper::Predict(double time) {
  if (time == predicted_time_) return;
  predicted_time_ = time;
  bool changed = false;
  halves_.setZero();
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    changed |= channels_[index].Predict(time);
    halves_.noalias() += bases_[index].lazyProduct(channels_[index].Source());
  }
  if (changed) AssembleConductance();
  source_.head(count_) = steady_source_.head(count_) + halves_.col(0) + halves_.col(1);
  source_.tail(count_) = steady_source_.tail(count_) + halves_.col(0) - halves_.col(1);
}

void LineStepper::Advance(const Vector& voltages) {
  for (Index strip = 0; strip < count_; ++strip) {
    const double near = voltages(strip) - rest_voltages_(strip);
    const double far = voltages(count_ + strip) - rest_voltages_(count_ + strip);
    halves_(strip, 0) = 0.5 * (near + far);
    halves_(strip, 1) = 0.5 * (near - far);
  }
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    channel_voltages_[index].noalias() = bases_[index].transpose().lazyProduct(halves_);
    channels_[index].Advance(channel_voltages_[index]);
  }
  if (const double peak = PeakWave(); peak > 1.01 * settled_peak_) {
    settled_peak_ = peak;
    growth_time_ = predicted_time_;
  }
}

double LineStepper::PeakWave() const {
  // About 0.1 mV on a 50 ohm line; weaker waves need no care.
  double peak = 1e-5;
  for (const ChannelStepper& channel : channels_) peak = std::max(peak, channel.PeakWave());
  return peak;
}

double LineStepper::StepLimit() const {
  const double amplitude = PeakWave();
  double limit = std::numeric_limits<double>::infinity();
  for (const ChannelStepper& channel : channels_)
    limit = std::min(limit, channel.StepLimit(amplitude));
  return limit;
}

bool LineStepper::HasSettled() const {
  // About 10 mV on a 50 ohm line.
  constexpr double kSizeable = 1e-3;
  return settled_peak_ > kSizeable && (predicted_time_ - growth_time_) * band_ > 1.0;
}

double LineStepper::ShareAboveBand() const {
  double above = 0.0;
  for (const ChannelStepper& channel : channels_) above = std::max(above, channel.PeakAboveBand());
  return above / PeakWave();
}

}  // namespace sdastrip
