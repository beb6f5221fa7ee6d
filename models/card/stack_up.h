// From a board's plies to the card of a line on one of its copper layers.
#pragma once

#include "models/card/card.h"
#include "models/formats/kicad_board.h"

namespace sdastrip {

struct LayerChoice {
  std::string signal;
  // At most one on each side; a side without one is open. By default the nearest copper.
  std::optional<std::vector<std::string>> planes;
  std::optional<double> thickness;  // In place of the board's.
};

struct BoardLine {
  Card card;  // Without widths, gaps or length.
  std::string description;
  Diagnostics assumptions;
};

// Throws InputError.
BoardLine LineOnLayer(const std::vector<Ply>& plies, const LayerChoice& choice);

}  // namespace sdastrip
