#include "sda/thick/field_operator.h"

#include <algorithm>

namespace sdastrip {
namespace {

// Even fields are free on the middle column, and odd ones are zero there.
Matrix SolveByHalves(const Mesh& mesh, const BandMatrix& factor, const Matrix& sources) {
  const Index half = mesh.SolvedNodes();
  const std::vector<Index>& twins = mesh.twins;
  std::vector<Index> firsts;
  std::vector<Index> paired;
  for (Index conductor = 0; conductor < std::ssize(twins); ++conductor) {
    if (twins[conductor] >= conductor) firsts.push_back(conductor);
    if (twins[conductor] > conductor) paired.push_back(conductor);
  }
  const Index even = std::ssize(firsts);
  const Index odd = std::ssize(paired);
  Matrix parts(half, sources.cols());
  for (Index part = 0; part < parts.cols(); ++part) {
    const Index own = part < even ? firsts[part] : paired[part - even];
    const double sign = part < even ? 1.0 : -1.0;
    parts.col(part) = 0.5 * (sources.col(own) + sign * sources.col(twins[own])).head(half);
  }
  parts.bottomRows(mesh.rows) *= 0.5;
  factor.Solve(parts, odd, mesh.rows);
  Matrix fields(sources.rows(), sources.cols());
  for (Index part = 0; part < even; ++part)
    fields.col(firsts[part]).head(half) = fields.col(twins[firsts[part]]).head(half) =
        parts.col(part);
  for (Index part = 0; part < odd; ++part) {
    fields.col(paired[part]).head(half) += parts.col(even + part);
    fields.col(twins[paired[part]]).head(half) -= parts.col(even + part);
  }
  for (Index conductor = 0; conductor < fields.cols(); ++conductor) {
    for (Index first = half; first < mesh.Nodes(); first += mesh.rows) {
      fields.col(conductor).segment(first, mesh.rows) =
          fields.col(twins[conductor]).segment(mesh.Nodes() - mesh.rows - first, mesh.rows);
    }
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

void FieldOperator::AddImages(std::size_t index, const Matrix& fields, Matrix& images) const {
  if (weights_[index].across == 0.0 && weights_[index].mass == 0.0) return;
  const CellMatrix matrix = MatrixOfCell(index);
  const std::array<Index, 9>& nodes = mesh_.cells[index].nodes;
  for (Index column = 0; column < fields.cols(); ++column) {
    // The three nodes of each of the cell's columns follow each other.
    CellVector values;
    for (Index first = 0; first < 9; first += 3)
      values.segment<3>(first) = fields.col(column).segment<3>(nodes[first]);
    const CellVector image = matrix.lazyProduct(values);
    for (Index first = 0; first < 9; first += 3)
      images.col(column).segment<3>(nodes[first]) += image.segment<3>(first);
  }
}

Matrix FieldOperator::Apply(const Matrix& fields) const {
  Matrix images = Matrix::Zero(fields.rows(), fields.cols());
  for (std::size_t index = 0; index < weights_.size(); ++index) AddImages(index, fields, images);
  return images;
}

Matrix FieldOperator::ApplyAround(const std::vector<bool>& nodes, const Matrix& fields) const {
  Matrix images = Matrix::Zero(fields.rows(), fields.cols());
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
  for (std::size_t index = 0; index < weights_.size() / (mesh_.IsMirrored() ? 2 : 1); ++index) {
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
  if (mesh.IsMirrored()) return SolveByHalves(mesh, factor, sources);
  factor.Solve(sources);
  return sources;
}

}  // namespace sdastrip
