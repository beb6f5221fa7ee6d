// The peaks that a ramp on one port of a circuit causes on others.
#pragma once

#include "models/board/board_circuit.h"

namespace sdastrip {

struct MatchedPort {
  int node = 0;
  double resistance = 0.0;
};

// By source and by observer: the largest voltage for a current that ramps up to 1 A, with all ports
// loaded. It is sought until `span` after the ramp. The lines have estimates of their loss and
// dispersion.
Matrix StepPeaks(const BoardCircuit& circuit, const std::vector<Stretch>& stretches,
                 const std::vector<MatchedPort>& sources, const std::vector<MatchedPort>& observers,
                 double rise, double span);

}  // namespace sdastrip
