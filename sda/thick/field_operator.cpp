#include "sda/thick/field_operator.h"

#include <algorithm>

namespace sdastrip {

FieldOperator::FieldOperator(const Mesh& mesh,
                             const std::function<CellWeights(const MeshCell&)>& weights)
    : mesh_(mesh), weights_(mesh.cells.size()) {
  std::transform(mesh.cells.begin(), mesh.cells.end(), weights_.begin(), weights);
}

CellMatrix FieldOperator::MatrixOfCell(std::size_t index) const {
  const MeshCell& cell = mesh_.cells[index];
  if (weights_[index].mass == 0.0) return weights_[index].stiffness * cell.stiffness;
  return weights_[index].stiffness * cell.stiffness + weights_[index].mass * cell.mass;
}

Matrix FieldOperator::Apply(const Matrix& fields) const {
  Matrix images = Matrix::Zero(fields.rows(), fields.cols());
  for (std::size_t index = 0; index < weights_.size(); ++index) {
    if (weights_[index].stiffness == 0.0 && weights_[index].mass == 0.0) continue;
    const CellMatrix matrix = MatrixOfCell(index);
    const std::array<Index, 9>& nodes = mesh_.cells[index].nodes;
    for (Index column = 0; column < fields.cols(); ++column) {
      const Eigen::Matrix<double, 9, 1> values = fields.col(column)(nodes);
      images.col(column)(nodes) += matrix.lazyProduct(values).eval();
    }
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
  for (Index node = 0; node < mesh_.Nodes(); ++node) {
    if (held[node]) matrix(node, node) = 1.0;
  }
  matrix.Factor();
}

Matrix SolveHeld(const BandMatrix& factor, const std::vector<bool>& held, Matrix sources) {
  for (Index node = 0; node < sources.rows(); ++node) {
    if (held[node]) sources.row(node).setZero();
  }
  factor.Solve(sources);
  return sources;
}

}  // namespace sdastrip
