#include "models/ladder.h"

namespace sdastrip {

LineConstants LumpedConstants::At(double frequency) const {
  return {resistance, inductance.cast<Complex>(),
          capacitance - kJ / (kTwoPi * frequency) * conductance};
}

LumpedConstants Lumped(const LinePoint& point) {
  const LineConstants& constants = point.constants;
  const auto if_positive = [&](const Matrix& loss, const Matrix& storage) -> Matrix {
    const double floor = 1e-9 * kTwoPi * point.frequency * storage.norm();
    const Vector values = SymmetricEigensystem(loss).values;
    return values.maxCoeff() > floor && values.minCoeff() > -0.1 * values.maxCoeff()
               ? loss
               : Matrix::Zero(loss.rows(), loss.cols());
  };
  const Matrix inductance = constants.inductance.real();
  const Matrix capacitance = constants.capacitance.real();
  return {if_positive(constants.Resistance(point.frequency), inductance), inductance,
          if_positive(constants.Conductance(point.frequency), capacitance), capacitance};
}

// With x = gamma d / 2, a pi section has the image parameters 2 asinh(x) and Yc sqrt(1 + x^2).
Waves LadderWaves(const LumpedConstants& constants, double section_length, double frequency) {
  Waves waves = WavesOf(constants.At(frequency), frequency);
  ComplexVector half_angles = waves.propagation * (section_length / 2.0);
  for (Complex& angle : half_angles)
    angle = std::asinh(Complex(std::abs(angle.real()), angle.imag()));
  waves.propagation = half_angles * (2.0 / section_length);
  const ComplexMatrix stretch = (waves.currents * half_angles.array().cosh().matrix().asDiagonal())
                                    .lazyProduct(waves.inverse_currents);
  waves.admittance = stretch.lazyProduct(waves.admittance).eval();
  return waves;
}

}  // namespace sdastrip
