#include "sda/spectral/modal_set.h"

#include <algorithm>

namespace sdastrip {
namespace {

bool DissipatesPower(const ComplexMatrix& storage) {
  constexpr double kRounding = 1e-9;
  return SymmetricEigensystem(storage.imag()).values.maxCoeff() <= kRounding * storage.norm();
}

bool HasNoGain(const ModalSet& modes) {
  const LineConstants constants = ConstantsOf(modes, true);
  return DissipatesPower(constants.inductance) && DissipatesPower(constants.capacitance);
}

// At `share` = 1 the patterns are real and each mode is a passive line by itself, so the whole is.
ModalSet TowardsReal(ModalSet modes, double share) {
  for (Index mode = 0; mode < modes.signals.cols(); ++mode) {
    ComplexVector pattern = modes.signals.col(mode);
    const double turn = std::arg(pattern.cwiseProduct(pattern).sum()) / 2.0;
    pattern *= std::polar(1.0, -turn);
    pattern.imag() *= 1.0 - share;
    modes.signals.col(mode) = pattern;
    const Complex stiffness = modes.stiffnesses(mode) * std::polar(1.0, -2.0 * turn);
    const double loss_angle = std::max(-std::arg(modes.permittivities(mode)), 0.0);
    const double phase = std::arg(stiffness);
    modes.stiffnesses(mode) = std::polar(
        std::abs(stiffness), std::lerp(phase, std::clamp(phase, 0.0, loss_angle), share));
  }
  return modes;
}

}  // namespace

// With V = I^-T diag(power), gamma V = j omega L I and gamma I = j omega C V.
LineConstants ConstantsOf(const ModalSet& modes, bool are_currents) {
  const ComplexMatrix dual = Inverse(modes.signals);
  const ComplexMatrix own =
      (dual.transpose() * modes.stiffnesses.cwiseProduct(modes.permittivities).asDiagonal())
          .lazyProduct(dual);
  const ComplexMatrix other = (modes.signals * modes.stiffnesses.cwiseInverse().asDiagonal())
                                  .lazyProduct(modes.signals.transpose());
  return {Matrix::Zero(own.rows(), own.cols()), kMu0 * (are_currents ? own : other),
          kEpsilon0 * (are_currents ? other : own)};
}

ModalSet WithoutGain(const ModalSet& modes) {
  constexpr int kHalvings = 30;  // Far below the tables' tolerance of 2e-6.
  if (HasNoGain(modes)) return modes;
  double too_little = 0.0;
  double enough = 1.0;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double share = (too_little + enough) / 2.0;
    (HasNoGain(TowardsReal(modes, share)) ? enough : too_little) = share;
  }
  return TowardsReal(modes, enough);
}

}  // namespace sdastrip
