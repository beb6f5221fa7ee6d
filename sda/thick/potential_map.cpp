#include "sda/thick/potential_map.h"

#include <algorithm>

#include "sda/thick/static_field.h"

namespace sdastrip {

PotentialMap MapPotential(SectionValues section, const Vector& voltages) {
  // The mesh needs a thickness; this share of the finest size cannot be seen.
  constexpr double kInvisible = 1e-3;
  // Contours are drawn straight across a cell, so they need a finer mesh than L and C do.
  const double refinement = section.widths.size() <= 8 ? 3.0 : 1.0;
  if (section.metal.thickness == 0.0) {
    double finest = *std::min_element(section.widths.begin(), section.widths.end());
    if (section.above.shielded) finest = std::min(finest, Height(section.above));
    section.metal = {kInvisible * finest, section.widths};
  }
  const Mesh mesh = MakeMesh(section, refinement);
  const UnitPotentials unit = SolveUnitPotentials(mesh);
  Vector by_strip = Vector::Zero(mesh.strips);
  by_strip.head(voltages.size()) = voltages;
  // Without reference metal the strips carry no net charge.
  const double shift = HasReferenceMetal(section)
                           ? 0.0
                           : unit.capacitance.lazyProduct(by_strip).sum() / unit.capacitance.sum();
  by_strip.array() -= shift;
  const Vector potential = unit.fields.lazyProduct(by_strip).array() + shift;
  const Matrix places = NodePlaces(section, refinement);
  const Index columns = mesh.Nodes() / mesh.rows;
  return {places.col(0).reshaped(mesh.rows, columns), places.col(1).reshaped(mesh.rows, columns),
          potential.reshaped(mesh.rows, columns)};
}

}  // namespace sdastrip
