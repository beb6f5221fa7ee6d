#include "plugin/reference_tie.h"

#include <cmath>

namespace sdastrip {
namespace {

// The host's rounding leaves currents of up to about 1e-13 A, which must not move a side by its
// tolerance of 1 uV.
constexpr double kTieConductance = 1e-6;
constexpr double kProbeVoltage = 1.0;

// Currents that show another path. The first is half that of 100 Gohm, and five times that of a
// transistor's substrate, which is too weak to hold a side. In a transient, the rounding of
// capacitors' currents is larger.
constexpr double kLeastProbeCurrent = 5e-12;
constexpr double kLeastTransientCurrent = 1e-9;

}  // namespace

void ReferenceTie::Update(double voltage, bool is_stepping) {
  const double current = std::abs(Conductance() * (voltage - Offset()));
  if (state_ == State::kNew) {
    state_ = State::kProbing;
  } else if (is_stepping && state_ != State::kOpen) {
    // With uic the probe was never solved for.
    state_ =
        std::abs(Conductance() * voltage) < kLeastTransientCurrent ? State::kHolding : State::kOpen;
  } else if (state_ == State::kProbing) {
    state_ = current < kLeastProbeCurrent ? State::kHolding : State::kOpen;
  }
}

double ReferenceTie::Conductance() const { return state_ == State::kOpen ? 0.0 : kTieConductance; }

double ReferenceTie::Offset() const { return state_ == State::kProbing ? kProbeVoltage : 0.0; }

double ReferenceTie::SmallSignalConductance() const {
  // It is just clear of the rounding of a line's admittance.
  constexpr double kLeastConductance = 1e-15;
  return state_ == State::kOpen ? 0.0 : kLeastConductance;
}

}  // namespace sdastrip
