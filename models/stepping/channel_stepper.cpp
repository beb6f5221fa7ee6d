#include "models/stepping/channel_stepper.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sdastrip {
namespace {

// Differences of times jitter in their last digits even when the host's step is fixed.
constexpr double kStepJitter = 1e-8;

// At the top of the band. Shorter steps would resolve nothing that the model passes.
constexpr double kStepsPerPeriod = 12.0;

// ngspice redoes a step only if it is to be shorter than 0.9 of it.
constexpr double kRedoneShare = 0.89;

constexpr std::array<double, 2> kSigns{1.0, -1.0};

// A fourth-order Butterworth filter; nothing passes an infinite corner.
RationalMatrix HighPass(double corner, Index size) {
  RationalMatrix filter{Matrix::Zero(size, size), {}, {}};
  if (!std::isfinite(corner)) return filter;
  for (const double eighths : {5.0, 7.0}) {
    const Complex root = std::polar(1.0, eighths * kPi / 8.0);
    const Complex other = std::polar(1.0, (12.0 - eighths) * kPi / 8.0);
    const Complex slope = (root - std::conj(root)) * (root - other) * (root - std::conj(other));
    filter.poles.push_back(kTwoPi * corner * root);
    filter.residues.emplace_back(2.0 * root * root * root / slope *
                                 ComplexMatrix::Identity(size, size));
  }
  return filter;
}

// Gauss-Jordan elimination that needs no memory of its own, and destroys `matrix`.
void Invert(Matrix& matrix, Matrix& inverse) {
  inverse.setIdentity();
  for (Index pivot = 0; pivot < matrix.cols(); ++pivot) {
    Index best = 0;
    matrix.row(pivot).tail(matrix.cols() - pivot).cwiseAbs().maxCoeff(&best);
    matrix.col(pivot).swap(matrix.col(pivot + best));
    inverse.col(pivot).swap(inverse.col(pivot + best));
    const double scale = 1.0 / matrix(pivot, pivot);
    matrix.col(pivot) *= scale;
    inverse.col(pivot) *= scale;
    for (Index column = 0; column < matrix.cols(); ++column) {
      if (column == pivot) continue;
      const double factor = matrix(pivot, column);
      matrix.col(column) -= factor * matrix.col(pivot);
      inverse.col(column) -= factor * inverse.col(pivot);
    }
  }
}

void Output(const RecursiveFilter& filter, const Matrix& input, Matrix& output) {
  output.noalias() = filter.Memory() + filter.Direct().lazyProduct(input);
}

}  // namespace

ChannelStepper::ChannelStepper(const ChannelModel& model, double band)
    : delay_(model.delay),
      spread_(model.spread),
      band_(model.propagation.poles.empty() ? std::numeric_limits<double>::infinity() : band),
      passband_(model.propagation.poles.empty()
                    ? band_
                    : std::min(band_, std::abs(model.propagation.poles.back()) / kTwoPi)),
      admittance_(model.admittance),
      propagation_(model.propagation),
      end_impedance_(model.end_impedance),
      end_admittance_(model.end_admittance),
      high_pass_(HighPass(band_, model.currents.cols())),
      history_(2 * model.currents.cols()),
      source_(Matrix::Zero(model.currents.cols(), 2)),
      delayed_(source_) {
  signals_.fill(source_);
  squares_.fill(Matrix::Zero(source_.rows(), source_.rows()));
  for (std::array<Matrix, 2>* const pair : {&conductances_, &by_own_end_, &by_arrival_})
    pair->fill(squares_[0]);
}

// With F = sign share H and every filter's direct part, the present current obeys
//   [1 + F + (1 - F) Yc Z] i = (1 - F) (Yc u + memory) - sign arrival.
void ChannelStepper::SetStep(double step) {
  step_ = step;
  for (RecursiveFilter* const filter : {&admittance_, &propagation_, &end_impedance_, &high_pass_})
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
    Invert(system, by_arrival_[column]);
    by_own_end_[column].noalias() = by_arrival_[column].lazyProduct(complement);
    conductances_[column].noalias() = by_arrival_[column].lazyProduct(product);
    if (end_admittance_) conductances_[column] += end_admittance_->Direct();
  }
}

bool ChannelStepper::Predict(double time) {
  trial_time_ = time;
  const double share = history_.Interpolate(time - delay_, time, delayed_);
  const double step = time - time_;
  const bool changed = std::abs(step - step_) > kStepJitter * step || share != present_share_;
  present_share_ = share;
  if (changed) SetStep(step);
  for (RecursiveFilter* const filter : {&admittance_, &propagation_, &end_impedance_, &high_pass_})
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

void ChannelStepper::Advance(const Matrix& voltages) {
  auto& [current, inner, wave] = signals_;
  for (int column = 0; column < 2; ++column) {
    current.col(column).noalias() =
        source_.col(column) + conductances_[column].lazyProduct(voltages.col(column));
  }
  if (end_admittance_) {
    Output(*end_admittance_, voltages, inner);
    current -= inner;
    end_admittance_->Advance(voltages);
  }
  Output(end_impedance_, current, inner);
  inner = voltages - inner;
  Output(admittance_, inner, wave);
  wave += current;
  delayed_ += present_share_ * wave;
  end_impedance_.Advance(current);
  admittance_.Advance(inner);
  propagation_.Advance(delayed_);

  Output(high_pass_, wave, inner);
  high_pass_.Advance(wave);
  peak_above_band_ = std::max(peak_above_band_, inner.cwiseAbs().maxCoeff());
  peak_wave_ = std::max(peak_wave_, wave.cwiseAbs().maxCoeff());

  history_.Append(trial_time_, wave);
  WatchSlopes();
  time_ = trial_time_;
  history_.Forget(time_ - delay_);
}

void ChannelStepper::WatchSlopes() {
  if (trial_time_ >= period_end_) {
    slopes_ = {0.0, trial_time_ < period_end_ + spread_ ? slopes_[0] : 0.0};
    period_end_ = trial_time_ + spread_;
  }
  slopes_[0] = std::max(slopes_[0], history_.LargestSlope(time_ - delay_, trial_time_ - delay_));
}

double ChannelStepper::StepLimit(double amplitude) const {
  // A corner that falls between two time points is then cut by under 1 % of the amplitude.
  constexpr double kChangePerStep = 0.03;
  constexpr double kCornerTolerance = 1e-3;
  const double from = time_ - delay_;
  const double to = trial_time_ - delay_;
  const double slope = std::max({slopes_[0], slopes_[1], history_.LargestSlope(from, to), 1e-100});
  const double resolving = kChangePerStep * amplitude / slope;
  if (std::isfinite(band_)) return std::max(resolving, 1.0 / (kStepsPerPeriod * passband_));

  // A pure delay keeps corners sharp, so the step is made to end on them.
  const double limit = std::max(resolving, delay_);
  const WaveHistory::Corner corner = history_.SharpestCorner(from, to);
  const double excess = std::max(corner.distance / (kCornerTolerance * amplitude), 1e-100);
  if (excess <= 1.0) return std::min(limit, step_ / std::sqrt(excess));

  const double landing = corner.time - from;
  return std::min(
      limit, std::max(landing < kRedoneShare * step_ ? landing : 0.5 * landing, 1e-6 * delay_));
}

}  // namespace sdastrip
