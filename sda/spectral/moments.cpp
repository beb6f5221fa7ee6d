#include "sda/spectral/moments.h"

#include <array>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/spectral/block_integrals.h"

namespace sdastrip {
namespace {

void AddBlock(const Matrix& block, double multiplicity, const std::vector<Share>& left,
              const std::vector<Share>& right, Moments& moments) {
  const bool diagonal = &left == &right;
  for (Index n = 0; n < std::ssize(right); ++n) {
    for (Index m = 0; m < (diagonal ? n + 1 : std::ssize(left)); ++m) {
      const double weight = multiplicity * left[m].weight * right[n].weight;
      if (weight == 0.0) continue;
      const auto [row, column] = std::minmax(left[m].function, right[n].function);
      // The transposed block, which is not computed, lands on the same diagonal entry.
      const double transposed = !diagonal && row == column ? 2.0 : 1.0;
      moments.Add(PackedIndex(row, column), transposed * weight,
                  block.col(n * std::ssize(left) + m).data());
    }
  }
}

}  // namespace

Moments::Moments(Index matrix_size, Index node_count)
    : node_count_(node_count), stride_(PaddedToLanes(PackedIndex(0, matrix_size))) {
  constexpr Index kMostValues = Index{1} << 27;
  if (stride_ * node_count > kMostValues) {
    throw ComputationError(
        Format("{} basis functions at {} wavenumbers need more than 1 GiB; use "
               "fewer strips or a lower frequency",
               matrix_size, node_count));
  }
  values_.resize(stride_ * node_count);
}

void Moments::Add(Index entry, double weight, const double* by_node) {
  const Index lane = entry % kWidestLanes;
  double* target = &values_[(entry - lane) * node_count_ + lane];
  for (Index node = 0; node < node_count_; ++node)
    target[node * kWidestLanes] += weight * by_node[node];
}

void Moments::Contract(std::span<const double> weights, std::span<double> sums,
                       InstructionSet instructions) const {
  Dispatch(instructions, [&]<InstructionSet kSet>() {
    ContractMoments<kSet>(values_.data(), node_count_, stride_, weights.data(), sums.data());
  });
}

std::vector<Moments> ComputeMoments(const Basis& basis, const SpectralGrid& grid) {
  std::vector<Moments> moments;
  for (const SymmetryClass& symmetry : basis.classes) {
    moments.emplace_back(symmetry.size, std::ssize(grid.nodes));
  }
  const Index last = std::ssize(basis.apertures) - 1;
  const bool mirrored = basis.classes.front().parity != 0;
  for (Index left = 0; left <= last; ++left) {
    // A block and its mirror image add the same to each class.
    for (Index right = left; right <= (mirrored ? last - left : last); ++right) {
      const Matrix block = BlockIntegrals(basis, grid, left, right);
      const double multiplicity = mirrored && left + right < last ? 2.0 : 1.0;
      for (Index index = 0; index < std::ssize(moments); ++index) {
        const SymmetryClass& symmetry = basis.classes[index];
        AddBlock(block, multiplicity, symmetry.shares[left], symmetry.shares[right],
                 moments[index]);
      }
    }
  }
  return moments;
}

}  // namespace sdastrip
