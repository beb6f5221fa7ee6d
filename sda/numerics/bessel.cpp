#include "sda/numerics/bessel.h"

#include <boost/math/special_functions/bessel.hpp>

#include "sda/base/numbers.h"

namespace sdastrip {
namespace {

using DoublePrecision = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

void RecurUpward(double x, double zeroth, double first, std::span<double> values) {
  const double step = 2.0 / x;
  double factor = 0.0;
  for (double& value : values) {
    value = zeroth;
    factor += step;
    zeroth = first;
    first = factor * first - value;
  }
}

// Miller's algorithm, normalised by J0 + 2 J2 + 2 J4 + ... = 1. Stable for orders above x.
void RecurDownward(double x, std::span<double> values) {
  const Index count = std::ssize(values);
  const double step = 2.0 / x;
  double above = 0.0;
  double current = 1e-200;
  double sum = 0.0;
  for (Index order = count + 8 + static_cast<Index>(8.0 * std::cbrt(x)); order > 0; --order) {
    if (order < count) values[order] = current;
    if (order % 2 == 0) sum += 2.0 * current;
    const double below = static_cast<double>(order) * step * current - above;
    above = current;
    current = below;
    if (std::abs(current) > 1e100) {
      for (Index known = order; known < count; ++known) values[known] *= 1e-100;
      above *= 1e-100;
      current *= 1e-100;
      sum *= 1e-100;
    }
  }
  values[0] = current;
  const double scale = 1.0 / (sum + current);
  for (double& value : values) value *= scale;
}

}  // namespace

void BesselJ(double x, std::span<double> values) {
  if (x < static_cast<double>(values.size())) return RecurDownward(x, values);
  RecurUpward(x, boost::math::cyl_bessel_j(0, x, DoublePrecision()),
              boost::math::cyl_bessel_j(1, x, DoublePrecision()), values);
}

void BesselY(double x, std::span<double> values) {
  RecurUpward(x, boost::math::cyl_neumann(0, x, DoublePrecision()),
              boost::math::cyl_neumann(1, x, DoublePrecision()), values);
}

}  // namespace sdastrip
