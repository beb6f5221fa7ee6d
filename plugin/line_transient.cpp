#include "plugin/line_transient.h"

#include <algorithm>
#include <limits>

#include "models/stepping/inversion.h"

namespace sdastrip {

LineTransient::LineTransient(const PassiveFit& fit, OperatingPoint rest, const Matrix& leakage,
                             double added_resistance, PortMap& ports)
    : stepper_(fit),
      ports_(ports),
      rest_(std::move(rest)),
      rest_leakage_(leakage.lazyProduct(rest_.voltages)),
      added_resistance_(added_resistance),
      pivot_impedance_(std::numeric_limits<double>::infinity()),
      impedance_(Matrix::Zero(leakage.rows(), leakage.cols())),
      steady_currents_(rest_.voltages),
      steady_voltages_(rest_.branch_currents),
      currents_(steady_currents_),
      voltages_(steady_voltages_),
      departures_(steady_currents_),
      square_(impedance_) {
  stamp_ = {impedance_, impedance_, impedance_};
}

// The stepper's current for opposite ends is Y d + s, with d half the difference of their voltages.
// A branch takes all of s, and of Y as much as its equation can hold.
void LineTransient::MakeStamp(const host::Circuit& circuit, const host::Pins& pins) {
  stamp_.alike = stepper_.Conductance(0);
  square_ = 0.5 * stepper_.Conductance(1);
  if (ports_.CouplesBranches()) {
    InvertInPlace(square_, impedance_);
  } else {
    impedance_.diagonal() = square_.diagonal().cwiseInverse();
    stamp_.across = square_;
    stamp_.across.diagonal().setZero();
  }
  stamp_.impedance = impedance_;
  stamp_.impedance.diagonal().array() += added_resistance_;
  Restamp(pins);

  steady_currents_ = rest_leakage_;
  steady_currents_.col(0).noalias() -= stamp_.alike.lazyProduct(rest_.voltages.col(0));
  steady_currents_.col(1).noalias() -= 2.0 * stamp_.across.lazyProduct(rest_.voltages.col(1));
  steady_voltages_.noalias() = stamp_.impedance.lazyProduct(rest_.branch_currents);
  steady_voltages_ -= 2.0 * rest_.voltages.col(1);

  // As a pivot, a small impedance would be the large conductance that the branch is there to avoid.
  // From here its rounding would show beside 100 Gohm.
  constexpr double kSmallImpedance = 1e-3;
  const double least = stamp_.impedance.diagonal().minCoeff();
  if (least < std::min(kSmallImpedance, 0.1 * pivot_impedance_)) {
    circuit.RenewPivots();
    pivot_impedance_ = least;
  }
}

void LineTransient::Load(const host::Circuit& circuit, const host::Pins& pins) {
  trial_time_ = circuit.Time();
  is_first_order_ = circuit.IsFirstOrder();
  if (stepper_.Predict(trial_time_, !is_first_order_)) MakeStamp(circuit, pins);
  currents_ = steady_currents_;
  currents_.col(0) += stepper_.Source().col(0);
  voltages_.noalias() = steady_voltages_ + impedance_.lazyProduct(stepper_.Source().col(1));
  ports_.Load(pins);
  ports_.LoadSources(currents_, voltages_, pins);
}

// The difference of the ends' voltages may be lost in their rounding, so it is taken from the
// branch currents.
const Matrix& LineTransient::Departures(const host::Pins& pins) {
  departures_.col(0) = ports_.Voltages(pins).col(0) - rest_.voltages.col(0);
  voltages_ = ports_.BranchCurrents(pins) - rest_.branch_currents - stepper_.Source().col(1);
  departures_.col(1).noalias() = 0.5 * impedance_.lazyProduct(voltages_);
  return departures_;
}

double LineTransient::StepLimit(const host::Pins& pins) {
  // ngspice accepts a step if the next may be 0.9 of it, but leaves backward Euler only if that may
  // be 1.05 of it. A steady limit must not hold it there, as that would damp the whole circuit.
  constexpr double kAcceptedShare = 0.9;
  constexpr double kSecondOrderGrowth = 1.06;
  // With .option maxord=1 it never leaves.
  constexpr int kMostAttempts = 8;
  const double limit = stepper_.StepLimit(Departures(pins));
  const double step = trial_time_ - time_;
  return is_first_order_ && first_order_steps_ < kMostAttempts && limit > kAcceptedShare * step
             ? std::max(limit, kSecondOrderGrowth * step)
             : limit;
}

const Matrix& LineTransient::Accept(const host::Pins& pins) {
  stepper_.Advance(Departures(pins));
  time_ = trial_time_;
  first_order_steps_ = is_first_order_ ? first_order_steps_ + 1 : 0;
  return stepper_.IncidentWaves();
}

}  // namespace sdastrip
