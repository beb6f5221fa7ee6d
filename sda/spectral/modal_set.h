// A line's modes as the field solution gives them, and the L and C that have those modes.
#pragma once

#include "sda/spectral/line_constants.h"

namespace sdastrip {

// One column, or entry, for each mode.
struct ModalSet {
  ComplexMatrix signals;  // The strips' currents, or the slots' voltages.
  ComplexVector permittivities;
  ComplexVector stiffnesses;  // The power is eta0 sqrt(permittivity) times this.
};

LineConstants ConstantsOf(const ModalSet& modes, bool are_currents);

// A leaky mode's pattern and power are not well defined, and several such modes can add up to a
// line with gain. This turns the patterns and powers towards real ones, just far enough to make R
// and G positive. The propagation constants stay exact.
ModalSet WithoutGain(const ModalSet& modes);

}  // namespace sdastrip
