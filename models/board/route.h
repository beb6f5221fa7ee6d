// A net as a graph: branches of track between its pads, vias, forks and steps.
#pragma once

#include <array>

#include "models/board/contacts.h"

namespace sdastrip {

// Tracks of one layer and about one width, end to end. A position counts from its first node.
struct Branch {
  std::vector<Track> tracks;
  std::vector<double> starts;  // Of each track.
  std::array<int, 2> nodes{};
  double length = 0.0;

  std::size_t TrackAt(double position) const;
  Spot At(double position) const;
  Spot HeadingAt(double position) const;
  int Layer() const { return tracks.front().layer; }
};

struct Barrel {
  Via via;
  std::map<int, int> nodes;  // By layer.
  double antipad = 0.0;      // The diameter of the smallest hole that a plane leaves round it.
};

struct Terminal {
  Pad pad;
  int node = 0;
};

struct BranchEnd {
  int branch = 0;
  int side = 0;  // 0 at its first node, 1 at its last.
};

struct RouteNode {
  std::vector<BranchEnd> ends;
  bool is_bare = true;  // No pad, via or zone is there.
};

struct Route {
  std::string name;
  double drawn_length = 0.0;  // Of all tracks, as KiCad sums them.
  std::vector<RouteNode> nodes;
  std::vector<Branch> branches;
  std::vector<Barrel> barrels;
  std::vector<Terminal> terminals;
  bool has_zones = false;
};

// It does not depend on how the tracks were cut, or on their order or direction.
Route RouteOf(std::string name, NetCopper copper);

// By node, the least node that copper joins it to.
std::vector<int> IslandsOf(const Route& route);

// The nodes at which a signal starts or ends: the pads that the route does not pass through. A net
// with fewer than two of those also has the loose ends of its tracks.
std::vector<int> EndsOf(const Route& route);

}  // namespace sdastrip
