// Where strips and slots may lie: apart from each other, and inside the planes and walls.
#pragma once

#include "sda/geometry/section_values.h"

namespace sdastrip {

// Throws InputError. The lists must have their right lengths.
void CheckPlacement(const SectionValues& section);

}  // namespace sdastrip
