#include "sda/thick/surfaces.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace sdastrip {
namespace {

// A side of a cell: its first node, the step between its nodes, and the step to the cell beyond it.
struct CellSide {
  Index first;
  Index stride;
  Index columns;
  Index rows;
};

constexpr std::array<CellSide, 4> kCellSides{
    {{0, 3, 0, -1}, {2, 3, 0, 1}, {0, 1, -1, 0}, {6, 1, 1, 0}}};

double LengthOf(const Trapezoid& shape, const CellSide& side) {
  if (side.rows != 0) return side.rows < 0 ? shape.base_width : shape.top_width;
  return std::hypot(
      shape.height,
      shape.left_lean + (side.columns > 0 ? shape.top_width - shape.base_width : 0.0));
}

// The endless metal sorts last.
using SurfaceKey = std::tuple<bool, Face, double, double>;

}  // namespace

std::vector<Surface> FindSurfaces(const Mesh& mesh, const UnitPotentials& perfect,
                                  double shield_resistivity) {
  const Index rows = mesh.rows / 2;
  const Index columns = std::ssize(mesh.cells) / rows;
  const SurfaceKey shield{true, Face::kBonded, shield_resistivity, 0.0};
  // How much of each surface a node stands for, by Simpson's rule.
  std::map<SurfaceKey, Vector> lengths{{shield, Vector::Zero(mesh.SolvedNodes())}};
  Vector total = Vector::Zero(mesh.SolvedNodes());
  const auto add = [&](const MeshCell& cell, const CellSide& side, const SurfaceKey& key) {
    Vector& own = lengths.try_emplace(key, Vector::Zero(mesh.SolvedNodes())).first->second;
    for (Index node = 0; node < 3; ++node) {
      const double length = LengthOf(cell.shape, side) * (node == 1 ? 4.0 : 1.0) / 6.0;
      own(cell.nodes[side.first + node * side.stride]) += length;
      total(cell.nodes[side.first + node * side.stride]) += length;
    }
  };
  for (Index index = 0; index < mesh.SolvedCells(); ++index) {
    const MeshCell& cell = mesh.cells[index];
    if (cell.body != kNoMetal) continue;
    for (const CellSide& side : kCellSides) {
      const Index column = index / rows + side.columns;
      const Index row = index % rows + side.rows;
      if (column < 0 || column == columns || row < 0 || row == rows) {
        if (row < 0 ? mesh.has_ground : row == rows ? mesh.has_cover : mesh.has_walls)
          add(cell, side, shield);
        continue;
      }
      const int number = mesh.cells[column * rows + row].body;
      if (number == kNoMetal || mesh.bodies[number].strip.resistivity == 0.0) continue;
      const Body& body = mesh.bodies[number];
      const bool bonded =
          body.is_plane || static_cast<double>(side.rows) * body.strip.thickness > 0.0;
      const double thickness = std::abs(body.strip.thickness);
      add(cell, side,
          {false, bonded ? Face::kBonded : Face::kTop, body.strip.resistivity,
           body.is_plane
               ? thickness
               : body.strip.Area() / (2.0 * thickness + 4.0 * body.strip.span.half_width)});
    }
  }
  const Matrix inductance = Inverse(perfect.energies);
  const Patterns patterns(mesh);
  std::vector<Surface> surfaces;
  for (const auto& [key, own] : lengths) {
    std::vector<Index> nodes;
    for (Index node = 0; node < own.size(); ++node) {
      if (own(node) > 0.0) nodes.push_back(node);
    }
    const Vector scale = own(nodes).cwiseSqrt().cwiseQuotient(total(nodes));
    const Matrix densities = scale.asDiagonal() * perfect.fluxes(nodes, Eigen::all);
    surfaces.push_back(
        {std::get<1>(key), std::get<2>(key), std::get<3>(key),
         Congruence(patterns.ByConductor(TransposedProduct(densities, densities)), inductance)});
  }
  return surfaces;
}

}  // namespace sdastrip
