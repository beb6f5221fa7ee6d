// The electrostatic potential over a cross-section, for pictures.
#pragma once

#include "sda/geometry/section_values.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// Nodes of a grid, in rows from the bottom and columns from the left.
struct PotentialMap {
  Matrix x;
  Matrix y;
  Matrix potential;
};

// For these voltages on the signal conductors. Not for a slotline, which has no static field.
PotentialMap MapPotential(const SectionValues& section, const Vector& voltages);

}  // namespace sdastrip
