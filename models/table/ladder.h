// The lumped model of a line: equal pi sections of constant R, L, G and C.
#pragma once

#include "sda/base/diagnostic.h"
#include "sda/line_solver.h"

namespace sdastrip {

inline constexpr int kMostSections = 100000;

// Per metre.
struct LumpedConstants {
  Matrix resistance;
  Matrix inductance;
  Matrix conductance;
  Matrix capacitance;

  LineConstants At(double frequency) const;
};

// The constants at one frequency. A full-wave R or G that is not positive is left out, and
// `diagnostics` says so.
LumpedConstants Lumped(const LinePoint& point, Diagnostics& diagnostics);

// The waves of the line that behaves exactly as a ladder of sections of this length.
Waves LadderWaves(const LumpedConstants& constants, double section_length, double frequency);

}  // namespace sdastrip
