#include "api/solutions.h"

#include "sda/base/error.h"
#include "sda/base/format.h"

namespace sdastrip {

LineSolution SolutionOf(const LinePoint& point, double length) {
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

void RequireFrequencies(const std::vector<double>& frequencies) {
  for (const double frequency : frequencies) {
    if (!(frequency >= 0.0))
      throw InputError(Format("the frequency = {}: must not be negative", frequency));
  }
}

}  // namespace sdastrip
