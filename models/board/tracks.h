// Tracks as the copper has them, however they were cut into pieces when they were drawn.
#pragma once

#include "models/board/box_index.h"

namespace sdastrip {

struct Track {
  CentreLine line;
  double width = 0.0;
  int layer = 0;
};

// Throws InputError.
Track TrackOf(const DrawnTrack& drawn);

// Owners are places in `tracks`.
BoxIndex IndexOf(const std::vector<Track>& tracks);

// For the tracks of one net: joins those that continue or overlap each other, and drops those that
// have no length or are hidden under another.
std::vector<Track> WholeTracks(std::vector<Track> tracks);

}  // namespace sdastrip
