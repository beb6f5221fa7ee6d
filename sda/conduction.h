// What a line does towards DC when a layer conducts.
#pragma once

#include <functional>

#include "sda/geometry/materials.h"

namespace sdastrip {

struct Conduction {
  Matrix leakage;  // The conductance per metre at DC; empty if there is none.
  // Below the first frequency the static field has settled, and is held. Below the second, the
  // change that waves make to it is held, as rounding would hide it behind the conduction.
  double settled_frequency = 0.0;
  double quasi_static_frequency = 0.0;
};

using CapacitanceAt = std::function<ComplexMatrix(const Losses&)>;

// From the static C of the flattened section, and of the true one.
Conduction FindConduction(const SectionValues& flat, const CapacitanceAt& thin,
                          const CapacitanceAt& thick);

}  // namespace sdastrip
