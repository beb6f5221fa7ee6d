// What thickness, etch, a conformal mask and resistance change in the thin, perfect line.
//
// The static field is solved twice on one mesh, for the true outline and for the thin one. Their
// difference is free of most of the mesh's error and vanishes with the thickness; it is added to
// the full-wave constants of the thin line.
#pragma once

#include "sda/spectral/modes.h"
#include "sda/thick/static_field.h"

namespace sdastrip {

class ThickMetal {
 public:
  // The section has a thickness.
  explicit ThickMetal(SectionValues section, double refinement = 1.0);

  // Turns the thin line's L and C into the thick line's.
  void Correct(double frequency, LineConstants& constants) const;

  // The same from the mesh alone, without dispersion or conductor loss.
  LineConstants StaticConstants(double frequency) const;

 private:
  ComplexMatrix BySignal(const ComplexMatrix& by_strip) const;
  ComplexMatrix Capacitance(Outline outline, Complex loss_function) const;
  ComplexMatrix InternalInductance(double frequency) const;

  SectionValues section_;
  Matrix loops_;  // The strips' currents for a unit current in each signal.
  std::array<StaticCapacitance, 2> capacitances_;  // By Outline.
  std::array<ComplexMatrix, 2> reluctances_;       // By signal.
  // The mesh's error on the thin outline, where the spectral method knows better.
  ComplexMatrix relative_excess_capacitance_;
  ComplexMatrix excess_reluctance_;
  PoleSum eddy_currents_;
  Eigensystem<double> shield_;
};

}  // namespace sdastrip
