#include "models/table/causal_impedance.h"

#include "models/table/interpolation.h"
#include "sda/base/error.h"
#include "sda/base/format.h"

namespace sdastrip {
namespace {

Matrix AdmittanceRoot(const LineTable& twin, double frequency) {
  const Eigensystem<double> system =
      SymmetricEigensystem(WavesOf(twin.At(frequency), frequency).admittance.real());
  return Congruence(Matrix(system.values.cwiseAbs().cwiseSqrt().asDiagonal()),
                    system.vectors.transpose());
}

}  // namespace

CrossSection LosslessTwin(const CrossSection& section) {
  SectionValues twin = WithoutLossOrDispersion(section);
  twin.dispersive = section->dispersive;
  twin.metal.resistivity = twin.below.plane_thickness = twin.above.plane_thickness = 0.0;
  twin.metal.resistivities.clear();
  return CrossSection(twin);
}

LineConstants WithoutDrift(LineConstants constants, double frequency, const LineTable& twin,
                           double anchor) {
  if (anchor > twin.frequencies.back()) {
    throw InputError(Format("fz = {}: must be at most {}, where the line's table ends",
                            Engineering(anchor, "Hz"), Engineering(twin.frequencies.back(), "Hz")));
  }
  const Matrix voltages = TransposedProduct(
      Inverse(AdmittanceRoot(twin, std::max(frequency, twin.frequencies.front()))),
      AdmittanceRoot(twin, anchor));
  constants.capacitance = Congruence(constants.capacitance, voltages);
  constants.inductance = Congruence(constants.inductance, Inverse(voltages).transpose());
  return constants;
}

LineTable WithoutDrift(LineTable table, const LineTable& twin, double anchor) {
  for (std::size_t index = 0; index < table.frequencies.size(); ++index) {
    const LineConstants constants =
        WithoutDrift({table.dc_resistance, table.inductances[index], table.capacitances[index]},
                     table.frequencies[index], twin, anchor);
    table.inductances[index] = constants.inductance;
    table.capacitances[index] = constants.capacitance;
  }
  table.is_resolved = ResolvedIntervals(table);
  return table;
}

}  // namespace sdastrip
