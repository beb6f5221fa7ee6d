// The crosstalk between two nets, from the circuit of the two.
#pragma once

#include "models/board/stretches.h"

namespace sdastrip {

struct NetFigures {
  int route = 0;
  double delay = 0.0;      // Of all its tracks.
  double impedance = 0.0;  // The mean along them, with which its ends are matched.
  Span impedances;
  std::vector<int> ends;  // See EndsOf.
};

// Where two nets run side by side.
struct Encounter {
  Strand strand;
  double strength = 0.0;  // The backward coupling.
};

struct CoupledPair {
  int aggressor = 0;
  int victim = 0;
  double coupled_length = 0.0;
  double near = 0.0;  // Shares of the aggressor's swing.
  double far = 0.0;
  Spot place;  // Where most of it comes from.
  int layer = 0;
  std::vector<Encounter> encounters;

  double Peak() const { return std::max(near, far); }
};

struct DifferentialPair {
  int positive = 0;
  int negative = 0;
  double coupled_length = 0.0;
  double impedance = 0.0;  // Between the two: the mean where they are coupled.
  Span impedances;
  double skew = 0.0;  // By how much the positive net is the slower.
};

// The cells of either net that see the other, the strongest first.
std::vector<Claim> ClaimsBetween(const Survey& survey, int first, int second);

// Empty if the coupling is too weak to reach 0.01 %. The aggressor is the net of lower impedance,
// which induces the higher voltage, or else the first.
std::optional<CoupledPair> CrosstalkBetween(const Board& board, const Survey& survey,
                                            const NetFigures& first, const NetFigures& second,
                                            double rise, Diagnostics& diagnostics);

DifferentialPair FiguresOfPair(const Survey& survey, const NetFigures& positive,
                               const NetFigures& negative);

// The lowest and highest of the values, each with its length, that hold for more than a scrap.
Span RangeOf(std::vector<std::pair<double, double>> values);

}  // namespace sdastrip
