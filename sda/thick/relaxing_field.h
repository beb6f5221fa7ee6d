// The static electric field when layers conduct, reduced to a few trial fields.
#pragma once

#include "sda/geometry/materials.h"
#include "sda/thick/static_field.h"

namespace sdastrip {

// In coordinates in which the lossless operator is the identity and conduction is diagonal. However
// large conduction then grows towards DC, it leaves insulated conductors insulated.
struct RelaxingField {
  Matrix voltages;  // Of the conductors, in a column for each.
  Matrix loss;      // What the LossFunction multiplies.
  Vector conductivities;

  // The inverse of the capacitance, in units of 1 / eps0.
  ComplexMatrix ElastanceAt(const Losses& losses) const;
};

RelaxingField SolveRelaxingField(const Mesh& mesh, Outline outline, BandMatrix& workspace);

}  // namespace sdastrip
