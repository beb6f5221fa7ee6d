// What the resistance and the roughness of the metal add to the series impedance.
#pragma once

#include "sda/thick/surfaces.h"

namespace sdastrip {

class MetalImpedance {
 public:
  // `perfect` is the magnetic field around perfect metal.
  MetalImpedance(const Metal& metal, const Mesh& mesh, const UnitPotentials& perfect,
                 BandMatrix& workspace);

  // By conductor, without the resistance at DC. It is jw times this inductance.
  ComplexMatrix InductanceAt(double frequency) const;

 private:
  ComplexMatrix ShieldInductance(double frequency) const;
  ComplexMatrix RoughnessOfBodies(double frequency, const ComplexMatrix& smooth) const;

  Metal metal_;
  Vector dc_resistances_;
  PoleSum eddy_currents_;
  Eigensystem<double> shield_;
  std::vector<Surface> surfaces_;  // Of the bodies, if they are rough.
};

}  // namespace sdastrip
