#include "models/stepping/channel_stepper.h"

#include <algorithm>
#include <cmath>

#include "models/stepping/inversion.h"

namespace sdastrip {
namespace {

// Differences of times jitter in their last digits even when the host's step is fixed.
constexpr double kStepJitter = 1e-8;

// At the top of the fit's range.
constexpr double kStepsPerPeriod = 12.0;

// ngspice redoes a step only if it is to be shorter than 0.9 of it.
constexpr double kRedoneShare = 0.89;

constexpr std::array<double, 2> kSigns{1.0, -1.0};

void Output(const RecursiveFilter& filter, const Matrix& input, Matrix& output) {
  output.noalias() = filter.Memory() + filter.Direct().lazyProduct(input);
}

}  // namespace

ChannelStepper::ChannelStepper(const ChannelModel& model, double range)
    : delay_(model.delay),
      spread_(model.spread),
      admittance_(model.admittance),
      propagation_(model.propagation),
      end_impedance_(model.end_impedance),
      end_admittance_(model.end_admittance),
      history_(2 * model.currents.cols()),
      source_(Matrix::Zero(model.currents.cols(), 2)),
      delayed_(source_),
      port_current_(source_) {
  // Loss may let nothing through at the top of the range.
  if (const std::vector<Complex>& poles = model.propagation.poles; !poles.empty())
    resolving_step_ = 1.0 / (kStepsPerPeriod * std::min(range, std::abs(poles.back()) / kTwoPi));
  shortest_limit_ = std::max(delay_, resolving_step_);
  signals_.fill(source_);
  squares_.fill(Matrix::Zero(source_.rows(), source_.rows()));
  for (std::array<Matrix, 2>* const pair : {&conductances_, &by_own_end_, &by_arrival_})
    pair->fill(squares_[0]);
}

// With F = sign share H and every filter's direct part, the present current obeys
//   [1 + F + (1 - F) Yc Z] i = (1 - F) (Yc u + memory) - sign arrival.
void ChannelStepper::SetStep(const TimeStep& step) {
  step_ = step;
  for (RecursiveFilter* const filter : {&admittance_, &propagation_, &end_impedance_})
    filter->SetStep(step);
  if (end_admittance_) end_admittance_->SetStep(step);
  auto& [complement, product, system] = squares_;
  const auto identity = Matrix::Identity(system.rows(), system.cols());
  for (int column = 0; column < 2; ++column) {
    if (column == 1 && present_share_ == 0.0) {
      for (std::array<Matrix, 2>* const pair : {&conductances_, &by_own_end_, &by_arrival_})
        (*pair)[1] = (*pair)[0];
      break;
    }
    complement = identity - kSigns[column] * present_share_ * propagation_.Direct();
    product.noalias() = complement.lazyProduct(admittance_.Direct());
    system.noalias() = 2.0 * identity - complement + product.lazyProduct(end_impedance_.Direct());
    InvertInPlace(system, by_arrival_[column]);
    by_own_end_[column].noalias() = by_arrival_[column].lazyProduct(complement);
    conductances_[column].noalias() = by_arrival_[column].lazyProduct(product);
    if (end_admittance_) conductances_[column] += end_admittance_->Direct();
  }
}

bool ChannelStepper::Predict(double time, bool is_smooth) {
  trial_time_ = time;
  const TimeStep step = StepAfter(is_smooth ? last_step_ : 0.0, time - time_);
  const double share = history_.Interpolate(time - delay_, step, delayed_);
  const bool changed = std::abs(step.length - step_.length) > kStepJitter * step.length ||
                       std::abs(step.by_change - step_.by_change) > kStepJitter ||
                       share != present_share_;
  present_share_ = share;
  if (changed) SetStep(step);
  for (RecursiveFilter* const filter : {&admittance_, &propagation_, &end_impedance_})
    filter->Predict();

  Matrix& own = signals_[0];
  Matrix& arrival = signals_[1];
  own.noalias() = admittance_.Memory() - admittance_.Direct().lazyProduct(end_impedance_.Memory());
  Output(propagation_, delayed_, arrival);
  for (int column = 0; column < 2; ++column) {
    source_.col(column).noalias() =
        by_own_end_[column].lazyProduct(own.col(column)) -
        kSigns[column] * by_arrival_[column].lazyProduct(arrival.col(column));
  }
  if (end_admittance_) {
    end_admittance_->Predict();
    source_ += end_admittance_->Memory();
  }
  return changed;
}

// Leaves the current i, the voltage v and the wave w in `signals_`.
void ChannelStepper::FindWaves(const Matrix& voltages) {
  auto& [current, inner, wave] = signals_;
  for (int column = 0; column < 2; ++column) {
    port_current_.col(column).noalias() =
        source_.col(column) + conductances_[column].lazyProduct(voltages.col(column));
  }
  current = port_current_;
  if (end_admittance_) {
    Output(*end_admittance_, voltages, inner);
    current -= inner;
  }
  Output(end_impedance_, current, inner);
  inner = voltages - inner;
  Output(admittance_, inner, wave);
  wave += current;
}

void ChannelStepper::Advance(const Matrix& voltages) {
  FindWaves(voltages);
  const auto& [current, inner, wave] = signals_;
  delayed_ += present_share_ * wave;
  if (end_admittance_) end_admittance_->Advance(voltages);
  end_impedance_.Advance(current);
  admittance_.Advance(inner);
  propagation_.Advance(delayed_);
  peak_wave_ = std::max(peak_wave_, wave.cwiseAbs().maxCoeff());

  history_.Append(trial_time_, wave);
  WatchSlopes();
  last_step_ = trial_time_ - time_;
  time_ = trial_time_;
  history_.Forget(time_ - delay_);
}

void ChannelStepper::WatchSlopes() {
  if (trial_time_ >= period_end_) {
    slopes_ = {0.0, trial_time_ < period_end_ + spread_ ? slopes_[0] : 0.0};
    corner_limits_ = {kNoLimit, trial_time_ < period_end_ + spread_ ? corner_limits_[0] : kNoLimit};
    period_end_ = trial_time_ + spread_;
  }
  slopes_[0] = std::max(slopes_[0], history_.LargestSlope(time_ - delay_, trial_time_ - delay_));
  corner_limits_[0] = std::min(corner_limits_[0], trial_corner_limit_);
}

// Gear's method errs by 2 h^3 times the third divided difference in a step.
double ChannelStepper::TruncationLimit(const Matrix& voltages, double amplitude) {
  // A sine of the full amplitude then gets 440 steps in a period. Its phase errs by 7e-5, and ten
  // periods of a resonance by under 0.5 %.
  constexpr double kErrorPerStep = 1e-6;
  // Neither a corner nor the noise of the host's iterations is followed more finely than this.
  constexpr double kLeastChangePerStep = 1e-3;
  FindWaves(voltages);
  const Matrix& waves = signals_[2];
  amplitude = std::max(amplitude, waves.cwiseAbs().maxCoeff());
  const double third = std::max(history_.ThirdDifference(trial_time_, waves), 1e-100);
  const double slope = std::max(history_.SlopeTo(trial_time_, waves), 1e-100);
  return std::max({std::cbrt(0.5 * kErrorPerStep * amplitude / third),
                   kLeastChangePerStep * amplitude / slope, shortest_limit_});
}

double ChannelStepper::ArrivalLimit(double amplitude) {
  // A corner that falls between two time points is then cut by under 1 % of the amplitude.
  constexpr double kChangePerStep = 0.03;
  constexpr double kCornerTolerance = 1e-3;
  const double from = time_ - delay_;
  const double to = trial_time_ - delay_;
  const double slope = std::max({slopes_[0], slopes_[1], history_.LargestSlope(from, to), 1e-100});
  const double resolving = kChangePerStep * amplitude / slope;
  if (resolving_step_ > 0.0) {
    // An edge of a few per cent would pass within one such step, and be blurred more on each round
    // trip. So around corners the steps are up to three times shorter.
    const double finest = std::max(resolving / 3.0, resolving_step_);
    trial_corner_limit_ = kNoLimit;
    if (2.0 * step_.length > finest) {
      trial_corner_limit_ =
          step_.length * std::sqrt(kCornerTolerance * amplitude /
                                   std::max(history_.SharpestCorner(from, to).distance, 1e-100));
    }
    return std::max(
        std::min({resolving, trial_corner_limit_, corner_limits_[0], corner_limits_[1]}), finest);
  }

  // A pure delay keeps corners sharp, so the step is made to end on them.
  const double limit = std::max(resolving, delay_);
  const WaveHistory::Corner corner = history_.SharpestCorner(from, to);
  const double excess = std::max(corner.distance / (kCornerTolerance * amplitude), 1e-100);
  if (excess <= 1.0) return std::min(limit, step_.length / std::sqrt(excess));

  const double landing = corner.time - from;
  return std::min(limit, std::max(landing < kRedoneShare * step_.length ? landing : 0.5 * landing,
                                  1e-6 * delay_));
}

}  // namespace sdastrip
