#include "sda/thick/potential_map.h"

#include "sda/thick/static_field.h"

namespace sdastrip {

PotentialMap MapPotential(const SectionValues& section, const Vector& voltages) {
  // Contours are drawn straight across a cell, so they need a finer mesh than L and C do.
  const double refinement = section.widths.size() <= 8 ? 3.0 : 1.0;
  Mesh mesh = MakeMesh(section, Refined(refinement));
  mesh.twins.clear();
  const UnitPotentials unit = SolveUnitPotentials(mesh, Outline::kThick, LosslessWeights);
  Vector by_conductor = Vector::Zero(mesh.conductors);
  by_conductor.head(voltages.size()) = voltages;
  // Without reference metal the strips carry no net charge.
  const double shift = HasReferenceMetal(section)
                           ? 0.0
                           : unit.energies.lazyProduct(by_conductor).sum() / unit.energies.sum();
  by_conductor.array() -= shift;
  const Vector potential = unit.fields.lazyProduct(by_conductor).array() + shift;
  const Index columns = mesh.Nodes() / mesh.rows;
  PotentialMap map{Matrix::Zero(mesh.rows, columns), Matrix::Zero(mesh.rows, columns),
                   potential.reshaped(mesh.rows, columns)};
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    // A node between two lines lies at the mean of the corners around it.
    for (const Index column : {node / mesh.rows / 2, (node / mesh.rows + 1) / 2}) {
      for (const Index row : {node % mesh.rows / 2, (node % mesh.rows + 1) / 2}) {
        map.x(node) += mesh.corners(row, column) / 4.0;
        map.y(node) += mesh.heights[row] / 4.0;
      }
    }
  }
  return map;
}

}  // namespace sdastrip
