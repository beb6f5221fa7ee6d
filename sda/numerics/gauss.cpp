#include "sda/numerics/gauss.h"

#include <boost/math/quadrature/gauss.hpp>

namespace sdastrip {
namespace {

template <Index kCount>
GaussRule<kCount> MakeRule() {
  using Half = boost::math::quadrature::gauss<double, kCount>;
  GaussRule<kCount> rule;
  for (Index index = 0; index < kCount / 2; ++index) {
    const Index upper = kCount / 2 + index;
    const Index lower = kCount / 2 - 1 - index;
    rule.nodes[upper] = (1.0 + Half::abscissa()[index]) / 2.0;
    rule.nodes[lower] = (1.0 - Half::abscissa()[index]) / 2.0;
    rule.weights[upper] = rule.weights[lower] = Half::weights()[index] / 2.0;
  }
  for (Index node = 0; node < kCount; ++node) {
    rule.barycentric[node] = 1.0;
    for (Index other = 0; other < kCount; ++other) {
      if (other != node) rule.barycentric[node] /= rule.nodes[node] - rule.nodes[other];
    }
  }
  return rule;
}

}  // namespace

const GaussRule<kPanelNodes>& PanelRule() {
  static const GaussRule<kPanelNodes> kRule = MakeRule<kPanelNodes>();
  return kRule;
}

const GaussRule<kShortPanelNodes>& ShortPanelRule() {
  static const GaussRule<kShortPanelNodes> kRule = MakeRule<kShortPanelNodes>();
  return kRule;
}

}  // namespace sdastrip
