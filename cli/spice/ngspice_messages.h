// Sorts what ngspice said into a simulation's notes, alerts, printed text and failure.
#pragma once

#include "cli/spice/simulation.h"

namespace sdastrip::cli {

// Each line has "stdout " or "stderr " in front, as the library gives it.
void SortMessages(std::string_view messages, Simulation& simulation);

}  // namespace sdastrip::cli
