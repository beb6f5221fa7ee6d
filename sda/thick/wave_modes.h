// The quasi-TEM modes of one outline by vector finite elements, followed upward in frequency.
#pragma once

#include <vector>

#include "sda/thick/mesh.h"

namespace sdastrip {

// In units of mu0 and 1 / eps0.
struct LosslessLine {
  Matrix inductance;
  Matrix elastance;  // The inverse of C.
};

// The static line, and then the line at each of these wavenumbers, which rise in moderate steps. It
// ends early where the modes mix with other waves. The other arguments are those of
// NumberWaveUnknowns.
std::vector<LosslessLine> FollowWaves(const Mesh& mesh, Outline outline,
                                      const SectionValues& section,
                                      const std::vector<double>& wavenumbers);

}  // namespace sdastrip
