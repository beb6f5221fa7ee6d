// Some of a board's nets as one circuit of lines, each with its card.
#pragma once

#include "models/board/board_circuit.h"

namespace sdastrip {

struct BoardPin {
  std::string name;  // Safe in any netlist, and unlike every other in any case.
  std::string net;
  int node = 0;
};

struct BoardElement {
  std::size_t card = 0;
  double length = 0.0;
  std::array<std::vector<int>, 2> nodes;  // At the near and the far end, by signal of the card.
  std::string what;                       // Its nets and its place.
};

struct Extraction {
  double rise = 0.0;
  std::vector<BoardPin> pins;          // Without the reference.
  std::vector<Card> cards;             // Without lengths.
  std::vector<BoardElement> elements;  // By card.
  std::vector<SeriesInductor> inductors;
  std::vector<double> capacitances;  // By node.
  std::vector<int> floating;         // A node of each island that has no pin.
};

// All other signal nets are taken away. Throws InputError or ComputationError if a section cannot
// be solved.
Extraction ExtractRoutes(const Board& board, const std::vector<int>& routes, double rise,
                         const ForEach& for_each, Diagnostics& diagnostics);

}  // namespace sdastrip
