#include "sda/thick/field_operator.h"

#include <algorithm>

namespace sdastrip {
namespace {

// Even fields are free on the middle column, and odd ones are zero there.
Matrix SolveByHalves(const Mesh& mesh, const BandMatrix& factor, const Matrix& sources) {
  const Index half = mesh.SolvedNodes();
  const Index odd = sources.cols() / 2;
  const Index even = sources.cols() - odd;
  const auto left = sources.topRows(half);
  Matrix parts(half, sources.cols());
  parts.leftCols(even) = 0.5 * (left.leftCols(even) + left.rightCols(even).rowwise().reverse());
  parts.rightCols(odd) = 0.5 * (left.leftCols(odd) - left.rightCols(odd).rowwise().reverse());
  parts.bottomRows(mesh.rows) *= 0.5;
  factor.Solve(parts, odd, mesh.rows);
  Matrix fields(sources.rows(), sources.cols());
  fields.topLeftCorner(half, even) = parts.leftCols(even);
  fields.topLeftCorner(half, odd) += parts.rightCols(odd);
  fields.topRightCorner(half, odd) =
      (parts.leftCols(odd) - parts.rightCols(odd)).rowwise().reverse();
  for (Index first = half; first < mesh.Nodes(); first += mesh.rows) {
    fields.middleRows(first, mesh.rows) =
        fields.middleRows(mesh.Nodes() - mesh.rows - first, mesh.rows).rowwise().reverse();
  }
  return fields;
}

}  // namespace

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
  for (std::size_t index = 0; index < weights_.size() / (mesh_.is_mirrored ? 2 : 1); ++index) {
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

Matrix SolveHeld(const Mesh& mesh, const BandMatrix& factor, const std::vector<bool>& held,
                 Matrix sources) {
  for (Index node = 0; node < sources.rows(); ++node) {
    if (held[node]) sources.row(node).setZero();
  }
  if (mesh.is_mirrored) return SolveByHalves(mesh, factor, sources);
  factor.Solve(sources);
  return sources;
}

}  // namespace sdastrip
