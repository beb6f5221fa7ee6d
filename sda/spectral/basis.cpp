#include "sda/spectral/basis.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {
namespace {

// Even a lone strip gets a few orders, for the current that dispersion moves.
constexpr double kFastestRate = 3.0;

// The cost grows as the cube of all functions. An aperture may have a share of them, within limits.
constexpr double kMostFunctions = 512.0;
constexpr double kFewestAffordable = 16.0;
constexpr double kMostOrders = 96.0;

// For each radian of phase across half an aperture.
constexpr double kOrdersPerRadian = 0.7;

// With this share of the wanted orders the error is tolerance^0.7, which is still not worth a
// warning.
constexpr double kNeededShare = 0.7;

// Chebyshev coefficients fall by exp(-rate) per order, where the rate belongs to the nearest
// singularity of the current: a neighbour's edge, or an image in a wall or an interface.
double ConvergenceRate(const SectionValues& section, const std::vector<Interval>& apertures,
                       Index index) {
  const Interval& aperture = apertures[index];
  double rate = kFastestRate;
  const auto approach = [&](Complex beyond_edge) {
    rate = std::min(rate, std::acosh(1.0 + beyond_edge / aperture.half_width).real());
  };
  if (index > 0) approach(aperture.Left() - apertures[index - 1].Right());
  if (index + 1 < std::ssize(apertures)) approach(apertures[index + 1].Left() - aperture.Right());
  if (section.box_width > 0.0) {
    approach(section.box_width - 2.0 * (std::abs(aperture.centre) + aperture.half_width));
  }
  for (const Side* side : {&section.below, &section.above}) {
    if (!side->layers.empty()) approach(2.0 * kJ * side->layers.front().height);
  }
  return rate;
}

// A coplanar line's slot voltages cancel, as do the currents of strips without reference metal.
Matrix AllowedCombinations(const SectionValues& section, const Vector& totals) {
  const Index count = totals.size();
  const bool balanced = section.kind == LineKind::kCoplanar || !HasReferenceMetal(section);
  if (!balanced || totals.isZero(1e-12)) return Matrix::Identity(count, count);
  Matrix allowed = Matrix::Identity(count, count - 1);
  allowed.row(count - 1) = -totals.head(count - 1).transpose() / totals(count - 1);
  return allowed;
}

SymmetryClass MakeClass(const SectionValues& section, const std::vector<Index>& orders,
                        int parity) {
  const Index count = std::ssize(orders);
  SymmetryClass symmetry;
  symmetry.parity = parity;
  for (const Index order_count : orders) symmetry.shares.emplace_back(order_count);
  for (Index order = 0; order < *std::max_element(orders.begin(), orders.end()); ++order) {
    const double mirror_sign = order % 2 == 0 ? parity : -parity;
    for (Index aperture = 0; aperture < count; ++aperture) {
      const Index mirror = parity == 0 ? aperture : count - 1 - aperture;
      if (order >= orders[aperture] || mirror < aperture) continue;
      if (mirror > aperture) {
        symmetry.shares[aperture][order] = {symmetry.size, std::sqrt(0.5)};
        symmetry.shares[mirror][order] = {symmetry.size++, mirror_sign * std::sqrt(0.5)};
      } else if (mirror_sign >= 0.0) {
        symmetry.shares[aperture][order] = {symmetry.size++, 1.0};
      }
    }
    if (order == 0) symmetry.net_count = symmetry.size;
  }
  Matrix net = Matrix::Zero(count, symmetry.net_count);
  for (Index aperture = 0; aperture < count; ++aperture) {
    const Share& share = symmetry.shares[aperture].front();
    if (share.weight != 0.0) net(aperture, share.function) = share.weight;
  }
  symmetry.allowed = AllowedCombinations(section, net.colwise().sum().transpose());
  symmetry.signals = net.topRows(SignalCount(section)).lazyProduct(symmetry.allowed);
  return symmetry;
}

}  // namespace

Basis MakeBasis(const SectionValues& section, double largest_wavenumber, double tolerance) {
  Basis basis;
  basis.apertures = Apertures(section);
  const Index count = std::ssize(basis.apertures);
  const bool symmetric = IsMirrorSymmetric(section);
  const double affordable =
      std::clamp(kMostFunctions / static_cast<double>(count), kFewestAffordable, kMostOrders);
  for (Index index = 0; index < count; ++index) {
    const Index twin = symmetric ? std::min(index, count - 1 - index) : index;
    // The error of a variational eigenvalue is the square of the first coefficient left out.
    const double static_orders =
        -0.5 * std::log(tolerance) / ConvergenceRate(section, basis.apertures, twin);
    const double wanted = std::ceil(static_orders + kOrdersPerRadian * largest_wavenumber *
                                                        basis.apertures[twin].half_width) +
                          1.0;
    basis.truncated = basis.truncated || kNeededShare * wanted > affordable;
    basis.orders.push_back(static_cast<Index>(std::min(wanted, affordable)));
  }
  if (!symmetric) {
    basis.classes.push_back(MakeClass(section, basis.orders, 0));
    return basis;
  }
  // The even class of a coplanar line is its slotline mode, which bonded grounds do not carry.
  if (section.kind != LineKind::kCoplanar) {
    basis.classes.push_back(MakeClass(section, basis.orders, 1));
  }
  basis.classes.push_back(MakeClass(section, basis.orders, -1));
  return basis;
}

}  // namespace sdastrip
