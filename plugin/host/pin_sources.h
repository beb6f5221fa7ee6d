// The subcircuits of sdastrip.lib reach their pins through sources of 0 V named Vpin_*. With uic
// the host solves nothing at time 0, so a voltage from .ic stands only on the outer side of those.
#pragma once

#include "plugin/host/records.h"

namespace sdastrip::host {

// The node outside such a source, if `node` is inside one; else `node`. `own` is any model of ours.
int NodeOutsidePinSource(void* circuit, const Model* own, int node);

}  // namespace sdastrip::host
