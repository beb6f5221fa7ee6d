// The modes of a line with a conducting layer.
//
// Such a layer may change a mode out of all recognition, as in the slow wave of oxide on doped
// silicon, so the lossless modes are no guide. The static field in the same complex materials is.
#pragma once

#include "sda/spectral/mode_finder.h"

namespace sdastrip {

// Follows the static modes as the wavenumber rises to the problem's. Empty if one is lost.
std::vector<Root> FollowFromStatic(const ModeProblem& problem, Complex threshold);

}  // namespace sdastrip
