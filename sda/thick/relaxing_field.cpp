#include "sda/thick/relaxing_field.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sdastrip {
namespace {

// Rational Krylov vectors at real values of 1 / (s eps0); these hold C and G to about 1e-4.
constexpr double kRelaxationRatio = 30.0;
constexpr Index kFieldsPerShift = 3;

// Of the least conductive layer's sigma / (s eps). A thin oxide on a thick substrate relaxes as
// many times more slowly than the substrate as it is thinner.
constexpr double kSlowestRelaxation = 1e6;

// Of the largest conductivity. Less is what rounding leaves of none.
constexpr double kLeastConductivity = 1e-11;

// Of a field's energy: a direction that adds less is rounding noise.
constexpr double kLeastNovelty = 1e-11;

CellWeights ConductionWeights(const Material& material) {
  return {material.conductivity, material.conductivity};
}

std::vector<double> ConductionShifts(const Mesh& mesh) {
  double fastest = 0.0;
  double slowest = std::numeric_limits<double>::infinity();
  for (const MeshCell& cell : mesh.cells) {
    const Material& material = cell.materials.thin;
    if (material.conductivity == 0.0) continue;
    fastest = std::max(fastest, material.conductivity / material.permittivity);
    slowest = std::min(slowest, material.conductivity / material.permittivity);
  }
  // Beyond this the operator could not be factored.
  constexpr double kWidestRange = 1e10;
  const double last = std::min(kSlowestRelaxation / slowest, kWidestRange / fastest);
  std::vector<double> shifts{0.0, 2.0 / fastest};
  while (shifts.back() < last) shifts.push_back(shifts.back() * kRelaxationRatio);
  return shifts;
}

// Keeps fields that are orthonormal in the lossless operator.
class FieldBasis {
 public:
  FieldBasis(const FieldOperator& metric, Index nodes)
      : metric_(metric), fields_(nodes, 0), images_(nodes, 0) {}

  void Add(const Matrix& block) {
    for (Index column = 0; column < block.cols(); ++column) {
      Matrix field = block.col(column);
      const double before = metric_.Apply(field).cwiseProduct(field).sum();
      for (int pass = 0; pass < 2; ++pass) field -= fields_ * TransposedProduct(images_, field);
      const Matrix image = metric_.Apply(field);
      const double energy = image.cwiseProduct(field).sum();
      if (!(energy > kLeastNovelty * before)) continue;
      for (const auto& [all, own] :
           {std::pair<Matrix*, const Matrix*>(&fields_, &field), {&images_, &image}}) {
        all->conservativeResize(Eigen::NoChange, all->cols() + 1);
        all->rightCols(1) = *own / std::sqrt(energy);
      }
    }
  }

  const Matrix& Fields() const { return fields_; }

 private:
  const FieldOperator& metric_;
  Matrix fields_;
  Matrix images_;
};

}  // namespace

ComplexMatrix RelaxingField::ElastanceAt(const Losses& losses) const {
  ComplexMatrix system = losses.function * loss;
  system.diagonal().array() += 1.0 - kJ * losses.conduction * conductivities.array();
  const Vector scale = system.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse();
  return Congruence(Inverse(ComplexMatrix(scale.asDiagonal() * system * scale.asDiagonal())),
                    scale.asDiagonal() * voltages);
}

RelaxingField SolveRelaxingField(const Mesh& mesh, Outline outline, BandMatrix& workspace) {
  const FieldOperator lossless = OperatorOf(mesh, outline, LosslessWeights);
  const FieldOperator loss = OperatorOf(mesh, outline, LossWeights);
  const FieldOperator conduction = OperatorOf(mesh, outline, ConductionWeights);
  FieldBasis basis(lossless, mesh.Nodes());
  for (const double shift : ConductionShifts(mesh)) {
    const FieldOperator shifted = OperatorOf(mesh, outline, [&](const Material& material) {
      const double added = shift * material.conductivity;
      return CellWeights{material.Lateral() + added, material.permittivity + added};
    });
    const UnitPotentials unit = SolvePotentials(mesh, outline, shifted, workspace);
    basis.Add(unit.fields);
    basis.Add(SolveHeld(mesh, workspace, unit.held, loss.Apply(unit.fields)));
    Matrix fields = unit.fields;
    for (Index step = 1; step < kFieldsPerShift; ++step) {
      // Either part of the operator gives the same space; the smaller one does so without
      // cancelling.
      fields = SolveHeld(mesh, workspace, unit.held,
                         (shift > 0.0 ? lossless : conduction).Apply(fields));
      basis.Add(fields);
    }
  }
  const Matrix& fields = basis.Fields();
  const Eigensystem<double> rates =
      SymmetricEigensystem(TransposedProduct(fields, conduction.Apply(fields)));
  Matrix voltages(fields.cols(), mesh.conductors);
  const std::vector<int>& owners = mesh.owners[outline];
  for (int conductor = 0; conductor < mesh.conductors; ++conductor)
    voltages.col(conductor) =
        fields.row(std::ranges::find(owners, conductor) - owners.begin()).transpose();
  return {TransposedProduct(rates.vectors, voltages),
          Congruence(TransposedProduct(fields, loss.Apply(fields)), rates.vectors),
          (rates.values.array() > kLeastConductivity * rates.values.maxCoeff())
              .select(rates.values, 0.0)};
}

}  // namespace sdastrip
