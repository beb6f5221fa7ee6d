// What no mode of a line with perfect metal can exceed.
#pragma once

#include <string>

#include "sda/geometry/section_values.h"
#include "sda/spectral/modes.h"

namespace sdastrip {

// Why the section cannot have these L and C at this frequency; empty if every eps_eff lies between
// the least and the greatest er mur of its materials. The field inside resistive metal or a
// conducting layer slows a wave beyond that, so they must be left out.
std::string MaterialBoundsFault(const SectionValues& section, const LineConstants& constants,
                                double frequency);

}  // namespace sdastrip
