// The constants of a line per metre, sampled finely enough to interpolate.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sda/base/diagnostic.h"
#include "sda/line_solver.h"

namespace sdastrip {

// Frequencies from which the N-mode description is incomplete.
struct Validity {
  std::optional<double> leak_onset;  // Zero if a mode leaks at every frequency.
  std::optional<double> higher_mode_onset;
  std::optional<double> via_onset;
  // Only in tables that release 0.1 solved quasi-statically: where that starts to matter.
  std::optional<double> plate_wave_onset;
  bool basis_truncated = false;
  std::string end_reason;  // Why the table stops short of the frequency that it was to reach.
  std::optional<double> thick_metal_limit;
};

struct LineTable {
  std::optional<SectionValues> section;  // What it was made from, if from a cross-section.
  std::vector<double> frequencies;       // Ascending, above zero.
  Matrix dc_resistance;
  std::vector<ComplexMatrix> inductances;
  std::vector<ComplexMatrix> capacitances;
  Validity validity;
  // For each interval, from ResolvedIntervals. Where it is empty none counts as resolved.
  std::vector<bool> is_resolved;
  Matrix leakage;  // See LineConstants.

  Index Conductors() const { return dc_resistance.rows(); }
  bool IsSlotline() const { return section && section->kind == LineKind::kSlot; }
  bool IsOnConductingLayer() const { return section && HasConductingLayer(*section); }

  bool EndsBelow(double frequency) const;

  // Where its L and C are most nearly those that the user gave.
  double ReferenceFrequency() const {
    return section ? section->reference_frequency : std::min(kUsualFrequency, frequencies.back());
  }

  // Interpolated as interpolation.h describes. Beyond the table's ends, L and C keep their last
  // values.
  LineConstants At(double frequency) const;
};

// 125 GHz or more for all but very wide strips, and at least `band`.
double TableTop(const CrossSection& section, double band);

// Tabulates to TableTop, unless the modes cease to be those of a transmission line before that.
// Throws ComputationError if too little is left.
LineTable Tabulate(const CrossSection& section, double band, int threads);

// Why no passive line has these constants; empty if one may.
std::string PassivityFault(const LineConstants& constants, double frequency, bool leaks);

// The least loss over reactance of any pattern of current or voltage, for constants without a
// fault.
double LeastLossTangent(const LineConstants& constants, double frequency);

// Readies a table that was read from a file. Throws InputError, with the cause, if no line could
// have its data.
void AcceptStoredTable(LineTable& table);

// What a user should know who uses the line up to `frequency`.
Diagnostics ValidityDiagnostics(const Validity& validity, double frequency);

// The same for one who reads the table from `lowest` to `highest` hertz.
Diagnostics TableDiagnostics(const LineTable& table, double lowest, double highest);

}  // namespace sdastrip
