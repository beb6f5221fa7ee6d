#include "sda/thick/field_operator.h"

#include <algorithm>

#include "sda/thick/cell_kernel.h"

namespace sdastrip {

FieldOperator::FieldOperator(const Mesh& mesh,
                             const std::function<CellWeights(const MeshCell&)>& weights)
    : mesh_(mesh), weights_(mesh.SolvedCells()) {
  std::transform(mesh.cells.begin(), mesh.cells.begin() + mesh.SolvedCells(), weights_.begin(),
                 weights);
}

CellMatrix FieldOperator::MatrixOfCell(std::size_t index) const {
  const MeshCell& cell = mesh_.cells[index];
  CellWeights weights = weights_[index];
  const bool leans = cell.leaning >= 0;
  const CellIntegrals& integrals =
      leans ? mesh_.integrals[cell.leaning] : UnitIntegrals(cell.IsFlat());
  if (!leans) {
    const double width = cell.shape.base_width;
    const double height = cell.shape.height;
    weights = {weights.across * height / width, weights.up * width / height,
               weights.mass * width * height};
  }
  return weights.across * integrals.across + weights.up * integrals.up +
         weights.mass * integrals.mass;
}

void FieldOperator::AddImages(std::size_t index, const Fields& fields, Fields& images) const {
  if (weights_[index].across == 0.0 && weights_[index].mass == 0.0) return;
  const CellMatrix matrix = MatrixOfCell(index);
  Dispatch(instructions_, [&]<InstructionSet kSet>() {
    AddCellImages<kSet, 9>(matrix.data(), mesh_.cells[index].nodes.data(), nullptr,
                           {fields.data(), images.data(), fields.cols()});
  });
}

Fields FieldOperator::Apply(const Fields& fields) const {
  Fields images = Fields::Zero(fields.rows(), fields.cols());
  for (std::size_t index = 0; index < weights_.size(); ++index) AddImages(index, fields, images);
  return images;
}

Fields FieldOperator::ApplyAround(const std::vector<bool>& nodes, const Fields& fields) const {
  Fields images = Fields::Zero(fields.rows(), fields.cols());
  for (std::size_t index = 0; index < weights_.size(); ++index) {
    // Metal that touches a cell holds one of its corners.
    const std::array<Index, 9>& own = mesh_.cells[index].nodes;
    if (nodes[own[0]] || nodes[own[2]] || nodes[own[6]] || nodes[own[8]])
      AddImages(index, fields, images);
  }
  return images;
}

void FieldOperator::FactorInto(const std::vector<bool>& held, BandMatrix& matrix) const {
  matrix.SetZero();
  for (std::size_t index = 0; index < weights_.size(); ++index) {
    const CellMatrix own = MatrixOfCell(index);
    const std::array<Index, 9>& nodes = mesh_.cells[index].nodes;
    for (Index column = 0; column < 9; ++column) {
      if (held[nodes[column]]) continue;
      for (Index row = column; row < 9; ++row)
        matrix(nodes[row], nodes[column]) += held[nodes[row]] ? 0.0 : own(row, column);
    }
  }
  for (Index node = 0; node < mesh_.SolvedNodes(); ++node) {
    if (held[node]) matrix(node, node) = 1.0;
  }
  matrix.Factor();
}

Fields SolveHeld(const Mesh& mesh, const BandMatrix& factor, const std::vector<bool>& held,
                 Index odd_count, Fields sources) {
  for (Index node = 0; node < sources.rows(); ++node) {
    if (held[node]) sources.row(node).setZero();
  }
  factor.Solve(sources, odd_count, mesh.rows);
  return sources;
}

}  // namespace sdastrip
