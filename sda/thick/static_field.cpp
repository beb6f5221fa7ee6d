#include "sda/thick/static_field.h"

#include <algorithm>

namespace sdastrip {
namespace {

struct Potentials {
  std::vector<bool> held;
  Matrix fields;  // 1 on one strip and 0 on all other metal.
  Matrix fluxes;  // The operator's image, which is zero away from metal.
  Matrix energies;
};

// Leaves the operator's factor in the workspace.
Potentials SolvePotentials(const Mesh& mesh, Outline outline, const FieldOperator& stiffness,
                           BandMatrix& workspace) {
  const std::vector<int>& owners = mesh.owners[static_cast<int>(outline)];
  Potentials potentials{.fields = Matrix::Zero(mesh.Nodes(), mesh.strips)};
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    potentials.held.push_back(owners[node] != kNoMetal);
    if (owners[node] >= 0) potentials.fields(node, owners[node]) = 1.0;
  }
  stiffness.FactorInto(potentials.held, workspace);
  potentials.fields -=
      SolveHeld(mesh, workspace, potentials.held, stiffness.Apply(potentials.fields));
  potentials.fluxes = stiffness.Apply(potentials.fields);
  potentials.energies = TransposedProduct(potentials.fields, potentials.fluxes);
  return potentials;
}

// Within thick metal there is no field.
template <class Weight>
FieldOperator Stiffness(const Mesh& mesh, Outline outline, const Weight& weight) {
  return {mesh, [&](const MeshCell& cell) {
            return CellWeights{outline == Outline::kThick && cell.metal != kNoMetal
                                   ? 0.0
                                   : weight(cell.materials[static_cast<int>(outline)])};
          }};
}

}  // namespace

ComplexMatrix StaticCapacitance::At(Complex loss_function) const {
  return lossless + loss_function * slope - Square(loss_function) * remainder.At(loss_function);
}

StaticCapacitance SolveElectric(const Mesh& mesh, Outline outline, BandMatrix& workspace) {
  const FieldOperator lossless =
      Stiffness(mesh, outline, [](const Material& material) { return material.permittivity; });
  const FieldOperator loss = Stiffness(mesh, outline, [](const Material& material) {
    return material.permittivity * material.loss_tangent;
  });
  const Potentials potentials = SolvePotentials(mesh, outline, lossless, workspace);
  const Matrix sources = loss.Apply(potentials.fields);
  StaticCapacitance capacitance{potentials.energies,
                                TransposedProduct(potentials.fields, sources),
                                {Matrix::Zero(mesh.strips, 0), {}}};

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

StaticInductance SolveMagnetic(const Mesh& mesh, Outline outline, BandMatrix& workspace) {
  const FieldOperator stiffness = Stiffness(
      mesh, outline, [](const Material& material) { return 1.0 / material.permeability; });
  const Potentials potentials = SolvePotentials(mesh, outline, stiffness, workspace);
  // The flux at a node is the current in its share of the shield.
  const Vector scale =
      (mesh.shield_lengths.array() > 0.0).select(mesh.shield_lengths.array().rsqrt(), 0.0);
  const Matrix densities = scale.asDiagonal() * potentials.fluxes;
  return {potentials.energies,
          Congruence(TransposedProduct(densities, densities), Inverse(potentials.energies))};
}

UnitPotentials SolveUnitPotentials(const Mesh& mesh) {
  BandMatrix workspace(mesh.SolvedNodes(), mesh.Bandwidth());
  const FieldOperator stiffness = Stiffness(
      mesh, Outline::kThick, [](const Material& material) { return material.permittivity; });
  Potentials potentials = SolvePotentials(mesh, Outline::kThick, stiffness, workspace);
  return {std::move(potentials.fields), std::move(potentials.energies)};
}

}  // namespace sdastrip
