// The symmetries of a section, which the solvers use and must not break.
#pragma once

#include <vector>

#include "sda/geometry/section_values.h"

namespace sdastrip {

// If mirroring left and right maps the section onto itself, and nets onto nets: for each net, with
// net 0 first, its image. Otherwise empty.
std::vector<int> MirroredNets(const SectionValues& section);

inline bool IsMirrorSymmetric(const SectionValues& section) {
  return !MirroredNets(section).empty();
}

// True if the section is the same mirrored, upside down or both, with its signals in reverse order.
// A pair then has an even and an odd mode.
bool ReversesItsSignals(const SectionValues& section);

}  // namespace sdastrip
