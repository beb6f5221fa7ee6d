#include "sda/thick/half_mesh.h"

#include <algorithm>

namespace sdastrip {
namespace {

// The middle is a magnetic wall for `sign` = 1, and an electric wall for -1.
MeshPart HalfOf(const Mesh& whole, const std::vector<bool>& is_left, double sign) {
  std::vector<int> numbers(whole.conductors, kGrounded);
  Matrix shares = Matrix::Zero(whole.conductors, whole.conductors);
  int count = 0;
  for (Index conductor = 0; conductor < whole.conductors; ++conductor) {
    const Index twin = whole.twins[conductor];
    if (!is_left[conductor] || (twin == conductor && sign < 0.0)) continue;
    shares(twin, count) = sign * std::sqrt(0.5);
    shares(conductor, count) = std::sqrt(0.5);
    numbers[conductor] = count++;
  }
  Mesh half = whole;
  const Index nodes = whole.SolvedNodes();
  half.conductors = count;
  half.twins.clear();
  half.is_half = true;
  half.cells.resize(whole.SolvedCells());
  half.is_outer.resize(nodes);
  if (sign < 0.0) std::fill(half.is_outer.end() - half.rows, half.is_outer.end(), true);
  for (const Outline outline : {Outline::kThick, Outline::kThin}) {
    half.node_bodies[outline].resize(nodes);
    half.owners[outline].resize(nodes);
    for (Index node = 0; node < nodes; ++node) {
      int& owner = half.owners[outline][node];
      owner = half.is_outer[node] ? kGrounded : owner >= 0 ? numbers[owner] : owner;
    }
  }
  return {std::move(half), shares.leftCols(count)};
}

}  // namespace

std::vector<MeshPart> SplitBySymmetry(Mesh mesh) {
  std::vector<bool> is_left(mesh.conductors);
  for (Index node = 0; node < mesh.SolvedNodes(); ++node) {
    if (mesh.owners.thin[node] >= 0) is_left[mesh.owners.thin[node]] = true;
  }
  bool splits = mesh.IsMirrored();
  for (Index conductor = 0; splits && conductor < mesh.conductors; ++conductor) {
    const Index twin = mesh.twins[conductor];
    splits = twin == conductor || is_left[twin] != is_left[conductor];
  }
  std::vector<MeshPart> parts;
  if (!splits) {
    mesh.twins.clear();
    const Index count = mesh.conductors;
    parts.push_back({std::move(mesh), Matrix::Identity(count, count)});
    return parts;
  }
  for (const double sign : {1.0, -1.0}) {
    MeshPart half = HalfOf(mesh, is_left, sign);
    if (half.mesh.conductors > 0) parts.push_back(std::move(half));
  }
  return parts;
}

}  // namespace sdastrip
