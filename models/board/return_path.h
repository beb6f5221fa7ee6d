// Where a route has no plane to return in.
#pragma once

#include "models/board/survey.h"

namespace sdastrip {

struct PlaneGap {
  int route = 0;
  Spot place;  // Its middle.
  int layer = 0;
  double length = 0.0;
  int plane = kNoLayer;  // The one that the track has elsewhere; kNoLayer if it has none.
};

// The longest first.
std::vector<PlaneGap> PlaneGapsOf(const Board& board, const Survey& survey, int route);

// Of the gaps, and of what else is doubtful about the route.
Diagnostics RouteDiagnostics(const Board& board, int route, const std::vector<PlaneGap>& gaps);

}  // namespace sdastrip
