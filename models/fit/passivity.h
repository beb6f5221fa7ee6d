#pragma once

#include "models/fit/passivity_rule.h"

namespace sdastrip {

// The rational factor of H that is nearest to the least-squares fit and obeys the rule from DC to
// infinity. Violations are sought on a grid that resolves responses of the given duration, refined
// at every peak, and removed by tangent cuts. Whatever the cuts leave is removed by weakening H,
// and `diagnostics` says so.
RationalMatrix EnforcePassivity(const PassivityRule& rule, const std::vector<Complex>& poles,
                                double duration, const LeastSquares& fit, Diagnostics& diagnostics);

}  // namespace sdastrip
