// Vias that tie the planes together, when the card does not say where they are.
//
// The static field is always that of the line without vias. They enter only the change of the field
// with frequency, where they keep the parallel-plate wave below its cut-off.
#pragma once

#include <optional>

#include "sda/geometry/section_values.h"

namespace sdastrip {

// Strips have vias all around and between them, however wide the bus. Such a lattice acts as a wire
// medium: it adds the square of this wavenumber to the cut-off of every wave between the planes.
// Zero for any other line.
double ViaLatticeWavenumber(const SectionValues& section);

// A coplanar line has a row of vias beside each slot, which acts as a wall. This is the distance
// between the two rows; empty for any other line.
std::optional<double> ViaFenceWidth(const SectionValues& section);

// The flattened section with those walls. So it is for signals between two ground strips on their
// own level, over a plane, whose vias stand as a coplanar line's do. Empty for any other line.
std::optional<SectionValues> WithViaFence(const SectionValues& flat);

}  // namespace sdastrip
