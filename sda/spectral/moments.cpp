#include "sda/spectral/moments.h"

#include <algorithm>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/spectral/block_integrals.h"

namespace sdastrip {
namespace {

// The functions of a nest are nearly dependent. This share on the diagonal outweighs the
// quadrature's error, which could otherwise make their matrices indefinite.
constexpr double kNestPenalty = 1e-6;

using SharesByOrder = std::vector<Shares>;

void AddBlock(const Matrix& block, double multiplicity, const SharesByOrder& left,
              const SharesByOrder& right, Moments& moments) {
  const bool diagonal = &left == &right;
  for (Index entry = 0; entry < block.cols(); ++entry) {
    for (const Share& first : left[entry % std::ssize(left)]) {
      for (const Share& second : right[entry / std::ssize(left)]) {
        if (diagonal && first.function > second.function) continue;
        const auto [row, column] = std::minmax(first.function, second.function);
        // The transposed block, which is not computed, lands on the same diagonal entry.
        const double transposed = !diagonal && row == column ? 2.0 : 1.0;
        moments.Add(PackedIndex(row, column),
                    transposed * multiplicity * first.weight * second.weight,
                    block.col(entry).data());
      }
    }
  }
}

std::vector<Moments> EmptyMoments(const Basis& basis, const SymmetryClass& symmetry,
                                  const SpectralGrid& grid) {
  const Index levels = std::ssize(grid.levels);
  Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic> reaches(symmetry.size, levels);
  reaches.setConstant(false);
  for (std::size_t aperture = 0; aperture < basis.apertures.size(); ++aperture) {
    for (const Shares& shares : symmetry.shares[aperture]) {
      for (const Share& share : shares)
        reaches(share.function, basis.apertures[aperture].level) = true;
    }
  }
  const auto entries_of = [&](Index lower, Index upper) {
    std::vector<Index> entries;
    entries.reserve(levels == 1 ? PackedIndex(0, symmetry.size) : 0);
    for (Index column = 0; column < symmetry.size; ++column) {
      for (Index row = 0; row <= column; ++row) {
        if ((reaches(row, lower) && reaches(column, upper)) ||
            (reaches(row, upper) && reaches(column, lower)))
          entries.push_back(PackedIndex(row, column));
      }
    }
    return entries;
  };
  std::vector<Moments> moments;
  for (Index upper = 0; upper < levels; ++upper) {
    for (Index lower = 0; lower <= upper; ++lower)
      moments.emplace_back(entries_of(lower, upper), std::ssize(grid.nodes));
  }
  return moments;
}

// A block and its mirror image add the same to each class: 2 for the first of them, 0 for the
// other.
double Multiplicity(const Basis& basis, Index left, Index right) {
  if (basis.twins.empty()) return 1.0;
  const std::pair<Index, Index> image = std::minmax(basis.twins[left], basis.twins[right]);
  return image == std::pair(left, right) ? 1.0 : image > std::pair(left, right) ? 2.0 : 0.0;
}

}  // namespace

Moments::Moments(std::vector<Index> entries, Index node_count)
    : entries_(std::move(entries)),
      node_count_(node_count),
      stride_(PaddedToLanes(std::ssize(entries_))),
      values_(stride_ * node_count) {}

void Moments::Add(Index entry, double weight, const double* by_node) {
  if (entries_.back() >= std::ssize(entries_))
    entry = std::lower_bound(entries_.begin(), entries_.end(), entry) - entries_.begin();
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

std::vector<std::vector<Moments>> ComputeMoments(const Basis& basis, const SpectralGrid& grid) {
  constexpr Index kMostValues = Index{1} << 27;
  std::vector<std::vector<Moments>> moments;
  for (const SymmetryClass& symmetry : basis.classes) {
    if (PackedIndex(0, symmetry.size) * std::ssize(grid.nodes) > kMostValues) {
      throw ComputationError(
          Format("{} basis functions at {} wavenumbers need more than 1 GiB; use "
                 "fewer strips or a lower frequency",
                 symmetry.size, grid.nodes.size()));
    }
    moments.push_back(EmptyMoments(basis, symmetry, grid));
  }
  const Index count = std::ssize(basis.apertures);
  for (Index left = 0; left < count; ++left) {
    for (Index right = left; right < count; ++right) {
      const double multiplicity = Multiplicity(basis, left, right);
      if (multiplicity == 0.0) continue;
      Matrix block = BlockIntegrals(basis, grid, left, right);
      const Aperture& own = basis.apertures[left];
      for (Index order = 0; left == right && own.used == Orders::kHigher && order < own.orders;
           ++order)
        block.col(order * (own.orders + 1)) *= 1.0 + kNestPenalty;
      const auto [lower, upper] =
          std::minmax(basis.apertures[left].level, basis.apertures[right].level);
      for (Index index = 0; index < std::ssize(moments); ++index) {
        const SymmetryClass& symmetry = basis.classes[index];
        AddBlock(block, multiplicity, symmetry.shares[left], symmetry.shares[right],
                 moments[index][PackedIndex(lower, upper)]);
      }
    }
  }
  return moments;
}

}  // namespace sdastrip
