// The constants of a line per metre, sampled finely enough to interpolate.
#pragma once

#include <optional>
#include <vector>

#include "models/line.h"
#include "sda/line_constants.h"

namespace sdastrip {

// Frequencies from which the N-mode description is incomplete.
struct Validity {
  std::optional<double> leak_onset;  // Zero if a mode leaks at every frequency.
  std::optional<double> higher_mode_onset;
  std::optional<double> plate_wave_onset;
  bool basis_truncated = false;
};

struct LineTable {
  CrossSection section;
  std::vector<double> frequencies;  // Ascending, above zero.
  Matrix resistance;                // At DC.
  std::vector<ComplexMatrix> inductances;
  std::vector<ComplexMatrix> capacitances;
  Validity validity;

  Index Conductors() const { return resistance.rows(); }

  // The polynomial in log(f) through the `points` nearest samples. Beyond the table's ends, L and C
  // keep their last values.
  LineConstants At(double frequency, Index points = 8) const;
};

// 125 GHz or more for all but very wide strips, and at least `band`.
double TableTop(const CrossSection& section, double band);

// Tabulates to TableTop, unless the modes cease to be those of a transmission line before that.
// Throws ComputationError if too little is left.
LineTable Tabulate(const CrossSection& section, double band, int threads);

// What a user should know who uses the line up to `frequency`.
Warnings ValidityWarnings(const Validity& validity, double frequency);

}  // namespace sdastrip
