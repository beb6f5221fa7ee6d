// A line between rows of vias, from solutions with walls in their place.
#pragma once

#include "sda/spectral/modes.h"

namespace sdastrip {

// The static line without walls, slowed as the walled one is by dispersion. Its impedance stays the
// static one: by voltage and power it would fall, and by current and power rise, each by an amount
// that depends on where the vias are.
LineConstants SlowedByFence(const LineConstants& open_at_rest, const LineConstants& walled_at_rest,
                            const LineConstants& walled);

}  // namespace sdastrip
