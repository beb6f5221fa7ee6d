#include "api/solutions.h"

#include <limits>

#include "sda/base/error.h"
#include "sda/base/format.h"

namespace sdastrip {

namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

}  // namespace

Rows<Complex> ScatteringOf(const LinePoint& point, Index strips, double length, double reference) {
  if (!point.IsValid())
    return RowsOf<Complex>(ComplexMatrix::Constant(2 * strips, 2 * strips, {kNan, kNan}));
  return RowsOf(FullMatrix(Scattering(point.constants, length, point.frequency, reference)));
}

LineSolution SolutionOf(const LinePoint& point, Index strips, double length) {
  const Matrix blank = Matrix::Constant(strips, strips, kNan);
  const LineConstants constants =
      point.HasNumbers() ? point.constants : LineConstants{blank, blank, blank};
  LineSolution solution{point.frequency,
                        {},
                        RowsOf(constants.Resistance(point.frequency)),
                        RowsOf<double>(constants.inductance.real()),
                        RowsOf(constants.Conductance(point.frequency)),
                        RowsOf<double>(constants.capacitance.real())};
  for (const Mode& mode : ModesOrBlanks(point, strips)) {
    solution.modes.push_back({mode.name, mode.permittivity.real(), mode.propagation, mode.impedance,
                              mode.confinement == Confinement::kBound, point.IsValid()});
  }
  if (length > 0.0) solution.scattering = ScatteringOf(point, strips, length, kUsualReference);
  return solution;
}

void RequireFrequencies(const std::vector<double>& frequencies) {
  for (const double frequency : frequencies) {
    if (!(frequency >= 0.0))
      throw InputError(Format("the frequency = {}: must not be negative", frequency));
  }
}

}  // namespace sdastrip
