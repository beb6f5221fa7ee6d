// The static constants of a profile, and of any of its signals by themselves.
#pragma once

#include "models/board/board_stack.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// Per metre.
struct LineValues {
  Matrix inductance;
  Matrix capacitance;
  Matrix skin_resistance;  // Over the root of the frequency.
  Vector dc_resistances;
  // The share of each signal's current that returns in a plane, times the root of its height.
  Vector plane_weights;
  Material laminate;

  // Of the first signal, per metre.
  double Delay() const;
};

// Gives `mean` this share of the other.
void Blend(const LineValues& other, double share, LineValues& mean);

// About how much of a unit ramp comes out differently if one line stands for the other, over a
// length that delays it by `delay_in_rises`. The delays' own difference counts only if asked for.
// What passes between two signals is multiplied by the weight.
double Difference(const LineValues& first, const LineValues& second, double delay_in_rises,
                  bool with_delays, double coupling_weight = 1.0);

class SolvedProfile {
 public:
  // Throws as the solver does.
  SolvedProfile(const Profile& profile, const BoardStack& stack);

  // The entries of the matrix of characteristic impedances, and of that of the delays per metre.
  double Impedance(int signal, int other) const;
  double Delay(int signal) const { return delays_(signal, signal); }

  // What a unit step on one induces on the other: at the near end of a long line, and per metre
  // times the rise time at the far end.
  double Backward(int signal, int other) const { return impedances_(signal, other) / 2.0; }
  double Forward(int signal, int other) const { return delays_(signal, other); }

  // With the other signals quiet and matched.
  LineValues ValuesOf(const std::vector<int>& signals) const;

 private:
  Vector scales_;      // The roots of the signals' own impedances.
  Matrix impedances_;  // Over those, so with 1 on the diagonal.
  Matrix delays_;      // For waves of unit power, and so symmetric.
  Matrix skin_resistance_;
  Vector dc_resistances_;
  Vector plane_weights_;
  Material laminate_;
};

}  // namespace sdastrip
