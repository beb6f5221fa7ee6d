#include "sda/spectral/basis.h"

#include <algorithm>
#include <cmath>

#include "sda/geometry/symmetry.h"

namespace sdastrip {
namespace {

// Weights are sums of a few simple numbers, so a smaller one is zero.
constexpr double kNoWeight = 1e-9;

std::vector<Index> FindTwins(const SectionValues& section, const std::vector<Aperture>& apertures) {
  if (!IsMirrorSymmetric(section)) return {};
  const double rounding = 1e-10 * PatternWidth(section);
  std::vector<Index> twins;
  for (const Aperture& own : apertures) {
    const auto twin = std::find_if(apertures.begin(), apertures.end(), [&](const Aperture& other) {
      return other.level == own.level && other.orders == own.orders &&
             std::abs(other.span.centre + own.span.centre) < rounding &&
             std::abs(other.span.half_width - own.span.half_width) < rounding;
    });
    if (twin == apertures.end()) return {};
    twins.push_back(twin - apertures.begin());
  }
  return twins;
}

class ClassBuilder {
 public:
  ClassBuilder(const SectionValues& section, const Basis& basis, int parity)
      : section_(section), basis_(basis), count_(std::ssize(basis.apertures)) {
    symmetry_.parity = parity;
    for (const Aperture& aperture : basis.apertures) symmetry_.shares.emplace_back(aperture.orders);
  }

  SymmetryClass Build() && {
    AddNetFunctions();
    symmetry_.lowest_count = symmetry_.size;
    AddHigherOrders();
    return std::move(symmetry_);
  }

 private:
  // Calls add(aperture, weight) for each part of the function that starts on this aperture. False
  // if the class has none.
  template <class Add>
  bool ForParts(Index aperture, Index order, const Add& add) const {
    const Aperture& own = basis_.apertures[aperture];
    const Index twin = symmetry_.parity == 0 ? aperture : basis_.twins[aperture];
    const double mirror_sign = order % 2 == 0 ? symmetry_.parity : -symmetry_.parity;
    if (order >= own.orders || !own.Uses(order) || twin < aperture ||
        (twin == aperture && mirror_sign < 0.0))
      return false;
    add(aperture, twin == aperture ? 1.0 : std::sqrt(0.5));
    if (twin != aperture) add(twin, mirror_sign * std::sqrt(0.5));
    return true;
  }

  // Columns: the apertures' net currents. A coplanar line's slot voltages cancel, as do the
  // currents of strips without reference metal.
  Matrix AllowedCurrents() const {
    Matrix currents = Matrix::Zero(count_, count_);
    Index columns = 0;
    for (Index first = 0; first < count_; ++first) {
      if (ForParts(first, 0, [&](Index row, double weight) { currents(row, columns) = weight; }))
        ++columns;
    }
    const bool balanced = section_.kind == LineKind::kCoplanar || !HasReferenceMetal(section_);
    if (!balanced || symmetry_.parity < 0) return currents.leftCols(columns);
    const Vector last = currents.col(columns - 1) / currents.col(columns - 1).sum();
    return currents.leftCols(columns - 1) -
           last.lazyProduct(currents.leftCols(columns - 1).colwise().sum());
  }

  // Gaussian elimination parts them into those that carry signals and those that circulate.
  void AddNetFunctions() {
    Matrix currents = AllowedCurrents();
    Matrix signals = Matrix::Zero(SignalCount(section_), currents.cols());
    for (Index aperture = 0; aperture < count_; ++aperture) {
      const int net = basis_.apertures[aperture].net;
      if (net != kGroundNet && net <= signals.rows())
        signals.row(net - 1) += currents.row(aperture);
    }
    std::vector<Index> order;
    std::vector<Index> circulating;
    for (Index column = 0; column < currents.cols(); ++column) {
      Index pivot = 0;
      const bool carries = signals.col(column).cwiseAbs().maxCoeff(&pivot) > kNoWeight;
      (carries ? order : circulating).push_back(column);
      for (Index later = column + 1; carries && later < currents.cols(); ++later) {
        const double factor = signals(pivot, later) / signals(pivot, column);
        signals.col(later) -= factor * signals.col(column);
        currents.col(later) -= factor * currents.col(column);
      }
    }
    symmetry_.net_count = std::ssize(order);
    symmetry_.signals = signals(Eigen::all, order);
    order.insert(order.end(), circulating.begin(), circulating.end());
    for (const Index column : order) {
      for (Index aperture = 0; aperture < count_; ++aperture) {
        if (std::abs(currents(aperture, column)) > kNoWeight)
          symmetry_.shares[aperture][0].push_back({symmetry_.size, currents(aperture, column)});
      }
      ++symmetry_.size;
    }
  }

  void AddHigherOrders() {
    Index most = 0;
    for (const Aperture& aperture : basis_.apertures) most = std::max(most, aperture.orders);
    for (Index order = 1; order < most; ++order) {
      const auto add = [&](Index aperture, double weight) {
        symmetry_.shares[aperture][order].push_back({symmetry_.size, weight});
      };
      for (Index first = 0; first < count_; ++first) {
        if (!ForParts(first, order, add)) continue;
        symmetry_.crossings.push_back(basis_.apertures[first].crossing);
        ++symmetry_.size;
      }
    }
  }

  const SectionValues& section_;
  const Basis& basis_;
  Index count_;
  SymmetryClass symmetry_;
};

}  // namespace

Basis MakeBasis(const SectionValues& section, const LargestWavenumbers& largest, double tolerance) {
  ApertureSet set = PlaceApertures(section, largest, tolerance);
  Basis basis{.apertures = std::move(set.apertures), .truncated = set.truncated};
  basis.twins = FindTwins(section, basis.apertures);
  if (basis.twins.empty()) {
    basis.classes.push_back(ClassBuilder(section, basis, 0).Build());
    return basis;
  }
  // The even class of a coplanar line is its slotline mode, which bonded grounds do not carry.
  if (section.kind != LineKind::kCoplanar)
    basis.classes.push_back(ClassBuilder(section, basis, 1).Build());
  basis.classes.push_back(ClassBuilder(section, basis, -1).Build());
  return basis;
}

}  // namespace sdastrip
