#include "api/sdastrip/sdastrip.h"

#include <algorithm>

#include "models/line_source.h"
#include "models/quantities.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip {
namespace {

template <class Scalar>
Rows<Scalar> RowsOf(const MatrixOf<Scalar>& matrix) {
  Rows<Scalar> rows;
  for (const auto& row : matrix.rowwise()) rows.emplace_back(row.begin(), row.end());
  return rows;
}

LineSolution Describe(const LinePoint& point, double length) {
  const LineConstants& constants = point.constants;
  LineSolution solution{point.frequency,
                        {},
                        RowsOf(constants.Resistance(point.frequency)),
                        RowsOf<double>(constants.inductance.real()),
                        RowsOf(constants.Conductance(point.frequency)),
                        RowsOf<double>(constants.capacitance.real())};
  for (const Mode& mode : DescribeModes(point)) {
    solution.modes.push_back({mode.name, mode.permittivity.real(), mode.propagation, mode.impedance,
                              mode.confinement == Confinement::kBound});
  }
  if (length > 0.0)
    solution.scattering =
        RowsOf(FullMatrix(Scattering(constants, length, point.frequency, kUsualReference)));
  return solution;
}

}  // namespace

LineResults SolveLine(const std::vector<std::string>& line,
                      const std::vector<double>& frequencies) try {
  for (const double frequency : frequencies) {
    if (!(frequency >= 0.0))
      throw InputError(Format("the frequency = {}: must not be negative", frequency));
  }
  Card card;
  for (const std::string& word : line) ApplyWord(word, card);
  LineResults results;
  Diagnostics diagnostics;
  LineSource source(ResolveLine(card, diagnostics), "", 1);
  if (!frequencies.empty()) {
    for (const LinePoint& point : source.SolveOrStatic(frequencies, diagnostics))
      results.points.push_back(Describe(point, source.Length()));
  }
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.IsWarning()) results.warnings.push_back(diagnostic.message);
  }
  return results;
} catch (const InputError& error) {
  throw std::invalid_argument(error.what());
}

}  // namespace sdastrip
