// The electric and the magnetic field around perfect conductors. Matrices have a row for every
// conductor, against the outer boundary, and are in units of eps0 and 1 / mu0.
#pragma once

#include "sda/thick/field_operator.h"
#include "sda/thick/patterns.h"

namespace sdastrip {

// The capacitance as a function of the materials' LossFunction u, to sixth order in u tand.
struct StaticCapacitance {
  Matrix lossless;
  Matrix slope;
  PoleSum remainder;

  ComplexMatrix At(Complex loss_function) const;
};

struct UnitPotentials {
  std::vector<bool> held;
  Fields fields;  // A column for each of the mesh's Patterns.
  // The operator's image: the charge or the current at each node of the metal's surface.
  Fields fluxes;
  Matrix energies;  // The capacitance, or the inverse of the inductance, by conductor.
};

// Within thick metal the operator is zero.
using MaterialWeights = std::function<CellWeights(const Material&)>;
FieldOperator OperatorOf(const Mesh& mesh, Outline outline, const MaterialWeights& weights);

CellWeights LosslessWeights(const Material& material);
CellWeights LossWeights(const Material& material);  // What the LossFunction multiplies.
CellWeights MagneticWeights(const Material& material);

// `workspace` has the mesh's solved size and its bandwidth, and keeps the operator's factor.
UnitPotentials SolvePotentials(const Mesh& mesh, Outline outline, const FieldOperator& stiffness,
                               BandMatrix& workspace);

StaticCapacitance SolveElectric(const Mesh& mesh, Outline outline, BandMatrix& workspace);

// With a workspace of its own.
UnitPotentials SolveUnitPotentials(const Mesh& mesh, Outline outline,
                                   const MaterialWeights& weights);

}  // namespace sdastrip
