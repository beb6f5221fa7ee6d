// The fit of H = exp(-s delay) (1 + sum r s / (s - p)), which is exactly 1 at DC.
//
// Poles spaced 1/T apart along a line of damping k/T span the responses that last for a time T, to
// about exp(-k). The group delays tell T at each frequency, so the poles need no search and one
// linear least-squares problem serves all entries of H.
#pragma once

#include "models/fit/passivity.h"

namespace sdastrip {

struct PoleLayout {
  std::vector<Complex> poles;
  double delay = 0.0;
  double duration = 0.0;  // The longest response that the poles span.
  double cutoff = 0.0;    // Where H is rolled off, so that faster content is absorbed.
  double top = 0.0;       // The frequency of the last resonance.
};

// The number of pole pairs grows with `effort`, which is about 1. The count stops at `most_pairs`,
// and `top` is then short of what the band needs.
PoleLayout LayOutPoles(const ChannelData& data, double effort, Index most_pairs);

// The best H with these poles that makes the line passive with the given admittance.
RationalMatrix FitPropagation(const ChannelData& data, const RationalMatrix& admittance,
                              const PoleLayout& layout, Diagnostics& diagnostics);

}  // namespace sdastrip
