#include "sda/thick/static_field.h"

#include <algorithm>

namespace sdastrip {

UnitPotentials SolvePotentials(const Mesh& mesh, Outline outline, const FieldOperator& stiffness,
                               BandMatrix& workspace) {
  const std::vector<int>& owners = mesh.owners[outline];
  UnitPotentials potentials{.fields = Matrix::Zero(mesh.Nodes(), mesh.conductors)};
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    potentials.held.push_back(owners[node] != kNoMetal);
    if (owners[node] >= 0) potentials.fields(node, owners[node]) = 1.0;
  }
  stiffness.FactorInto(potentials.held, workspace);
  potentials.fields -= SolveHeld(mesh, workspace, potentials.held,
                                 stiffness.ApplyAround(potentials.held, potentials.fields));
  potentials.fluxes = stiffness.ApplyAround(potentials.held, potentials.fields);
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    if (!potentials.held[node]) potentials.fluxes.row(node).setZero();
  }
  potentials.energies = TransposedProduct(potentials.fields, potentials.fluxes);
  return potentials;
}

FieldOperator OperatorOf(const Mesh& mesh, Outline outline, const MaterialWeights& weights) {
  return {mesh, [&](const MeshCell& cell) {
            return outline == Outline::kThick && cell.body != kNoMetal
                       ? CellWeights()
                       : weights(cell.materials[outline]);
          }};
}

CellWeights LosslessWeights(const Material& material) {
  return {material.Lateral(), material.permittivity};
}

CellWeights LossWeights(const Material& material) {
  return {material.Lateral() * material.loss_tangent,
          material.permittivity * material.loss_tangent};
}

CellWeights MagneticWeights(const Material& material) {
  return {1.0 / material.permeability, 1.0 / material.permeability};
}

ComplexMatrix StaticCapacitance::At(Complex loss_function) const {
  return lossless + loss_function * slope - Square(loss_function) * remainder.At(loss_function);
}

StaticCapacitance SolveElectric(const Mesh& mesh, Outline outline, BandMatrix& workspace) {
  const FieldOperator loss = OperatorOf(mesh, outline, LossWeights);
  const UnitPotentials potentials =
      SolvePotentials(mesh, outline, OperatorOf(mesh, outline, LosslessWeights), workspace);
  const Matrix sources = loss.Apply(potentials.fields);
  StaticCapacitance capacitance{potentials.energies,
                                TransposedProduct(potentials.fields, sources),
                                {Matrix::Zero(mesh.conductors, 0), {}}};

  // Two Krylov steps hold the way in which loss moves the field. In one medium it does not move.
  const Matrix once = SolveHeld(mesh, workspace, potentials.held, sources);
  if (TransposedProduct(once, sources).trace() <= 1e-14 * potentials.energies.trace())
    return capacitance;
  const Matrix next_sources = loss.Apply(once);
  const Matrix twice = SolveHeld(mesh, workspace, potentials.held, next_sources);
  const auto joined = [](const Matrix& left, const Matrix& right) {
    return (Matrix(left.rows(), 2 * left.cols()) << left, right).finished();
  };
  const Matrix basis = joined(once, twice);
  capacitance.remainder =
      ReduceToPoles(TransposedProduct(basis, joined(sources, next_sources)),
                    TransposedProduct(basis, joined(next_sources, loss.Apply(twice))),
                    TransposedProduct(basis, sources));
  return capacitance;
}

UnitPotentials SolveUnitPotentials(const Mesh& mesh, Outline outline,
                                   const MaterialWeights& weights) {
  BandMatrix workspace(mesh.SolvedNodes(), mesh.Bandwidth());
  return SolvePotentials(mesh, outline, OperatorOf(mesh, outline, weights), workspace);
}

}  // namespace sdastrip
