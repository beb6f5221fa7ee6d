// The modes of a line, as users read them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sda/spectral/line_constants.h"

namespace sdastrip {

struct Mode {
  std::string name;      // "even" and "odd" for a symmetric pair, else "mode1", "mode2", ...
  Complex permittivity;  // -gamma^2 / k0^2.
  Complex propagation;   // gamma = alpha + j beta.
  Complex impedance;     // Power-current: 2P / sum(I^2), without conjugation.
  Confinement confinement = Confinement::kBound;
  double delay = 0.0;      // Of the phase, per metre: beta / omega.
  ComplexVector voltages;  // The pattern on the signal conductors, at any scale.
};

// Even then odd for a symmetric pair; otherwise slowest first. At f = 0 R and G are left out.
std::vector<Mode> DescribeModes(const LinePoint& point);

// The same, but a point without numbers has `count` modes whose values are NaN.
std::vector<Mode> ModesOrBlanks(const LinePoint& point, Index count);

// The modes' eps_eff over c^2, fastest first.
Vector ModalProducts(const ComplexMatrix& inductance, const ComplexMatrix& capacitance);

// Orthonormal bases of the even and the odd patterns if mirroring leaves the constants unchanged;
// otherwise the identity alone.
std::vector<Matrix> MirrorSubspaces(const LineConstants& constants);

// Waves of current on a line: I(z) = exp(-gamma z) I(0) and I = admittance V, per mode.
struct Waves {
  ComplexVector propagation;  // gamma of each mode.
  ComplexMatrix currents;     // Modes in columns.
  ComplexMatrix inverse_currents;
  ComplexMatrix admittance;  // Characteristic.

  // exp(-gamma length), acting on the conductors' currents.
  ComplexMatrix Transfer(double length) const;
};

// For a frequency above zero.
Waves WavesOf(const LineConstants& constants, double frequency);

struct Delays {
  double fastest = 0.0;
  double slowest = 0.0;
};

// The group delays of the fastest and the slowest mode over a length of line.
Delays GroupDelaysAt(const std::function<Waves(double)>& waves, double length, double frequency);

}  // namespace sdastrip
