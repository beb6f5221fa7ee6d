// Between a line's 2N ports and its 2N + 2 pins: at each end, N strips and then their reference.
#pragma once

#include "plugin/host/device.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// The methods used in a transient do not allocate.
class PortMap {
 public:
  explicit PortMap(Index strips);

  const Vector& Voltages(const host::Pins& pins);
  // To the output of .noise, or to one port of .sp.
  ComplexVector NoiseGains(const host::Pins& pins, std::optional<int> port = std::nullopt) const;

  void AddCurrents(const Vector& currents, const host::Pins& pins);
  void AddConductance(const Matrix& conductance, const host::Pins& pins);
  void AddAdmittance(const ComplexMatrix& admittance, const host::Pins& pins) const;

 private:
  Index strips_;
  Vector by_port_;
  Vector by_pin_;
  Matrix last_conductance_;
  Matrix pin_conductance_;
};

}  // namespace sdastrip
