// The part of the Galerkin matrices that depends on neither frequency nor materials: for each node
// of the grid, the matrix that the Green's function at that node multiplies.
#pragma once

#include <span>
#include <vector>

#include "sda/spectral/quadrature_kernel.h"
#include "sda/spectral/spectral_grid.h"

namespace sdastrip {

// The place of (row, column), row <= column, in a packed symmetric matrix.
constexpr Index PackedIndex(Index row, Index column) { return column * (column + 1) / 2 + row; }

class Moments {
 public:
  Moments(Index matrix_size, Index node_count);

  // Adds weight * by_node[node] to an entry's moment at each node.
  void Add(Index entry, double weight, const double* by_node);

  // sums[k * Stride() + entry] = sum over nodes of weights[node * kMomentSums + k] * moment(node,
  // entry).
  void Contract(std::span<const double> weights, std::span<double> sums,
                InstructionSet instructions) const;

  Index Stride() const { return stride_; }

 private:
  Index node_count_;
  Index stride_;
  std::vector<double> values_;  // By block of kWidestLanes entries, node, and entry in the block.
};

// One set for each class of the basis.
std::vector<Moments> ComputeMoments(const Basis& basis, const SpectralGrid& grid);

}  // namespace sdastrip
