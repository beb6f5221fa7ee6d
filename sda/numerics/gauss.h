// Gauss-Legendre rules on [0, 1], and polynomial interpolation through their nodes.
#pragma once

#include <array>

#include "sda/base/numbers.h"

namespace sdastrip {

template <Index kCount>
struct GaussRule {
  std::array<double, kCount> nodes{};  // Ascending.
  std::array<double, kCount> weights{};
  std::array<double, kCount> barycentric{};
};

inline constexpr Index kPanelNodes = 16;
inline constexpr Index kShortPanelNodes = 8;

const GaussRule<kPanelNodes>& PanelRule();
const GaussRule<kShortPanelNodes>& ShortPanelRule();

// The Lagrange polynomials of PanelRule at a real or complex position.
template <class Scalar>
std::array<Scalar, kPanelNodes> PanelInterpolation(Scalar position) {
  const GaussRule<kPanelNodes>& rule = PanelRule();
  std::array<Scalar, kPanelNodes> values;
  Scalar product = 1.0;
  for (Index node = 0; node < kPanelNodes; ++node) {
    values[node] = product * rule.barycentric[node];
    product *= position - rule.nodes[node];
  }
  product = 1.0;
  for (Index node = kPanelNodes - 1; node >= 0; --node) {
    values[node] *= product;
    product *= position - rule.nodes[node];
  }
  return values;
}

}  // namespace sdastrip
