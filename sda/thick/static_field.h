// The electric and the magnetic field around perfect conductors. Matrices have a row for every
// strip, against the outer boundary, and are in units of eps0 and 1 / mu0.
#pragma once

#include "sda/thick/field_operator.h"
#include "sda/thick/pole_sum.h"

namespace sdastrip {

// The capacitance as a function of the materials' LossFunction u, to sixth order in u tand.
struct StaticCapacitance {
  Matrix lossless;
  Matrix slope;
  PoleSum remainder;

  ComplexMatrix At(Complex loss_function) const;
};

struct StaticInductance {
  Matrix reluctance;       // The inverse of the inductance.
  Matrix shield_crowding;  // The integral of J J^T over ground, cover and walls, for unit currents.
};

// `workspace` has the mesh's solved size and its bandwidth.
StaticCapacitance SolveElectric(const Mesh& mesh, Outline outline, BandMatrix& workspace);
StaticInductance SolveMagnetic(const Mesh& mesh, Outline outline, BandMatrix& workspace);

struct UnitPotentials {
  Matrix fields;  // A column for each strip: 1 on it, and 0 on all other metal.
  Matrix capacitance;
};

// Around the true outline, without loss.
UnitPotentials SolveUnitPotentials(const Mesh& mesh);

}  // namespace sdastrip
