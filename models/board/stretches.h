// Shares the length of some routes out among uniform lines, coupled or single.
#pragma once

#include "models/board/survey.h"

namespace sdastrip {

// Strands that run side by side in one section. They are ordered by route, branch and position, and
// the first runs forward.
struct Piece {
  const BoardSection* section = nullptr;
  std::vector<Strand> strands;
  std::vector<double> lengths;  // Of each, less the corners' shortening.
  LineValues values;

  double Length() const;  // The mean.
};

// Pieces of the same branches, near or alike enough to be one line.
struct Stretch {
  explicit Stretch(Piece first);
  void Add(Piece piece);

  std::vector<Piece> pieces;
  std::vector<double> lengths;  // By strand.
  std::vector<double> middles;  // Positions, by strand.
  LineValues values;            // The mean.

  // That of the shortest strand. What the others have more is given to single lines.
  double Length() const;
  const std::vector<Strand>& Strands() const { return pieces.front().strands; }
};

// A cell and those of its neighbours that are to be coupled to it.
struct Claim {
  const Cell* cell = nullptr;
  std::vector<Strand> neighbours;
};

// No part of a branch is in two pieces; earlier claims come first.
std::vector<Piece> CoupledPieces(const Survey& survey, const std::vector<Claim>& claims);

// All of the routes that the coupled stretches leave.
std::vector<Piece> SinglePieces(const Survey& survey, const std::vector<int>& routes,
                                const std::vector<Stretch>& coupled);

// As few as give the same answer, to about 0.4 %, for an edge of this rise time.
std::vector<Stretch> Merged(const Survey& survey, std::vector<Piece> pieces, double rise);

}  // namespace sdastrip
