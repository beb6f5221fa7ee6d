#include "sda/thick/static_field.h"

#include <algorithm>

#include "sda/numerics/product.h"

namespace sdastrip {

UnitPotentials SolvePotentials(const Mesh& mesh, Outline outline, const FieldOperator& stiffness,
                               BandMatrix& workspace) {
  const Patterns patterns(mesh);
  const std::vector<int>& owners = mesh.owners[outline];
  UnitPotentials potentials{.fields = Fields::Zero(mesh.SolvedNodes(), patterns.Count())};
  for (Index node = 0; node < mesh.SolvedNodes(); ++node) {
    potentials.held.push_back(owners[node] != kNoMetal);
    if (owners[node] >= 0) potentials.fields.row(node) = patterns.Voltages().row(owners[node]);
  }
  stiffness.FactorInto(potentials.held, workspace);
  potentials.fields -= SolveHeld(mesh, workspace, potentials.held, patterns.OddCount(),
                                 stiffness.ApplyAround(potentials.held, potentials.fields));
  potentials.fluxes = stiffness.ApplyAround(potentials.held, potentials.fields);
  for (Index node = 0; node < mesh.SolvedNodes(); ++node) {
    if (!potentials.held[node]) potentials.fluxes.row(node).setZero();
  }
  // On the middle column an odd field's two halves cancel.
  potentials.fluxes.bottomRightCorner(mesh.rows, patterns.OddCount()).setZero();
  potentials.energies =
      patterns.ByConductor(Product(potentials.fluxes.transpose(), potentials.fields));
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
  const Patterns patterns(mesh);
  const FieldOperator loss = OperatorOf(mesh, outline, LossWeights);
  UnitPotentials potentials =
      SolvePotentials(mesh, outline, OperatorOf(mesh, outline, LosslessWeights), workspace);
  Fields fields = std::move(potentials.fields);
  Fields sources = std::move(potentials.fluxes);
  sources = loss.Apply(fields);
  StaticCapacitance capacitance{potentials.energies,
                                patterns.ByConductor(Product(sources.transpose(), fields)),
                                {Matrix::Zero(mesh.conductors, 0), {}}};

  // Two Krylov steps hold the way in which loss moves the field. In one medium it does not move.
  std::vector<Matrix> moments;
  for (int step = 0; step < 2; ++step) {
    fields = sources;
    fields = SolveHeld(mesh, workspace, potentials.held, patterns.OddCount(), std::move(fields));
    moments.push_back(Product(sources.transpose(), fields));
    if (moments.front().trace() <= 1e-14 * potentials.energies.trace()) return capacitance;
    sources = loss.Apply(fields);
    moments.push_back(Product(sources.transpose(), fields));
  }
  for (const PatternClass& own : patterns.Classes()) {
    const auto moment = [&](int order) {
      return moments[order].block(own.first, own.first, own.count, own.count);
    };
    const auto from = [&](int order) {
      return (Matrix(2 * own.count, 2 * own.count) << moment(order), moment(order + 1),
              moment(order + 1), moment(order + 2))
          .finished();
    };
    patterns.AddPoles(own, ReduceToPoles(from(0), from(1), from(0).leftCols(own.count)),
                      capacitance.remainder);
  }
  return capacitance;
}

UnitPotentials SolveUnitPotentials(const Mesh& mesh, Outline outline,
                                   const MaterialWeights& weights) {
  BandMatrix workspace(mesh.SolvedNodes(), mesh.Bandwidth());
  return SolvePotentials(mesh, outline, OperatorOf(mesh, outline, weights), workspace);
}

}  // namespace sdastrip
