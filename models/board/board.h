// A board with its nets sorted into signals and ground.
#pragma once

#include "models/board/board_stack.h"
#include "models/board/net_roles.h"
#include "models/board/route.h"

namespace sdastrip {

struct SkippedNet {
  std::string net;
  std::string reason;
};

// The ground of one layer.
struct GroundCopper {
  Areas filled;
  Areas unfilled;  // The outlines of such zones.
  Areas cleared;   // What filling them would leave bare.
  std::vector<Track> tracks;
  BoxIndex track_index;

  bool HasZoneAt(Spot spot) const;
  std::vector<Span> ZonesAlong(Spot origin, Spot direction, Span range) const;
};

struct Board {
  BoardLayout layout;
  BoardStack stack;
  std::vector<Route> routes;          // Of the signal nets that have tracks, by name.
  std::vector<GroundCopper> grounds;  // By layer.
  std::vector<SkippedNet> skipped;    // All other nets.
};

// Throws InputError.
Board MakeBoard(BoardLayout layout, std::vector<Ply> plies, const RoleChoice& roles,
                Diagnostics& diagnostics);

// The routes that the patterns match, in their order; all if there are none. Throws InputError for
// a pattern that matches no route.
std::vector<int> RoutesMatching(const Board& board, const std::vector<std::string>& patterns);

// Such as "(12.5, 30.25) mm on F.Cu", in the board's own coordinates.
std::string DescribePlace(const Board& board, Spot spot, int layer);

}  // namespace sdastrip
