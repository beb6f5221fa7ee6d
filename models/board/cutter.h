// Cuts across a track, and picks the copper that matters to it.
#pragma once

#include "models/board/board.h"

namespace sdastrip {

// kNear keeps the few nearest neighbours. kChained keeps all, and the neighbours of those too.
enum class Neighbourhood { kNear, kChained };

struct PlacedTrack {
  Track track;
  int route = 0;
  int branch = 0;
  double start = 0.0;  // On the branch.
  Span clear;          // The part of the branch that is clear of its own pads and their antipads.
};

struct View {
  std::vector<Sighting> sightings;  // Owners are places in Cutter::Tracks().
  LayersAround planes{kNoLayer, kNoLayer};
  LayersAround covers{kNoLayer, kNoLayer};  // The nearest zones straight above and below the track.
};

class Cutter {
 public:
  // Only these routes are seen. The board must outlive the cutter.
  Cutter(const Board& board, const std::vector<int>& routes, Neighbourhood neighbourhood);

  // By route as given, then along each branch.
  const std::vector<PlacedTrack>& Tracks() const { return tracks_; }

  View Look(int track, double position) const;

  // With its edges on a coarse grid, so that it is more often like another.
  View Coarsened(View view) const;

 private:
  class Cut;

  const Board& board_;
  bool is_chained_;
  std::vector<PlacedTrack> tracks_;
  std::vector<BoxIndex> indexes_;  // By layer.
};

}  // namespace sdastrip
