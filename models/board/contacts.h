// Where the tracks, vias, pads and zones of one net touch.
#pragma once

#include <map>

#include "models/board/tracks.h"

namespace sdastrip {

struct NetCopper {
  std::vector<Track> tracks;
  std::vector<Via> vias;
  std::vector<Pad> pads;
  std::vector<Zone> zones;
};

// All that has one node number is joined without any line between.
struct Contacts {
  int nodes = 0;
  std::vector<std::map<double, int>> on_tracks;  // By position, with both ends.
  std::vector<std::map<int, int>> on_vias;       // By layer.
  std::vector<int> on_pads;
  std::vector<int> on_zones;
};

// Copper that merely overlaps is joined once, where its centres are nearest. So a pad with a bend
// inside it makes no loop.
Contacts FindContacts(const NetCopper& copper);

}  // namespace sdastrip
