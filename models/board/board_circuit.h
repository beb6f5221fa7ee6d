// Stretches and discontinuities, joined at numbered nodes.
#pragma once

#include <set>

#include "models/board/stretches.h"

namespace sdastrip {

struct CircuitLine {
  std::size_t stretch = 0;
  std::array<std::vector<int>, 2> nodes;  // At the near and the far end, by strand.
};

struct SeriesInductor {
  std::array<int, 2> nodes{};
  double inductance = 0.0;
  std::string what;  // Such as "via at (1.00, 2.00) mm on F.Cu".
};

struct BoardCircuit {
  std::vector<CircuitLine> lines;
  std::vector<SeriesInductor> inductors;
  std::vector<double> capacitances;                 // Of every node, to the reference.
  std::map<int, std::vector<int>> nodes_of_routes;  // By route, and then by its own nodes.
  Diagnostics doubts;  // Of each model that matters and is used outside its range.
};

// Each branch of the routes is its stretches, in the order of their middles. What an edge of this
// rise time cannot see is left out. `loaded` holds the route and node of loose ends that are not
// open.
BoardCircuit JoinStretches(const Board& board, const Survey& survey, const std::vector<int>& routes,
                           const std::vector<Stretch>& stretches, double rise,
                           const std::set<std::pair<int, int>>& loaded);

}  // namespace sdastrip
