// The layers of a section by their height.
#pragma once

#include <vector>

#include "sda/geometry/section_values.h"

namespace sdastrip {

// The heights at which layers start or end, 0 among them, ascending.
std::vector<double> Boundaries(const SectionValues& section);

// Those of them at which the material changes or a plane lies.
std::vector<double> Interfaces(const SectionValues& section);

// What lies between two heights, in the order in which it is met. Beyond the last layer of a side
// that is its half-space, also behind a plane.
std::vector<Layer> LayersBetween(const SectionValues& section, double from, double to);

// From a height up or down to the last layer's far side.
std::vector<Layer> LayersBeyond(const SectionValues& section, double from, bool upward);

// Whether a conducting layer lies at this height, or borders on it.
bool ConductsAt(const SectionValues& section, double height);

// The section with the mask laid flat, equal neighbouring layers merged and metal of no thickness.
SectionValues Flattened(const SectionValues& section);

}  // namespace sdastrip
