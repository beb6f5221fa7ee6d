// The edge-singular basis. On each aperture the longitudinal current and the charge (their
// magnetic duals in a slot) are sums of T_m(u) / sqrt(1 - u^2), whose transforms are j^m J_m.
// Only order 0 carries a net current.
#pragma once

#include <vector>

#include "sda/geometry/section_values.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// How one function on one aperture enters a function of a symmetry class.
struct Share {
  Index function = 0;
  double weight = 0.0;  // Zero if it has no part in the class.
};

// Functions that do not couple to those of any other class.
struct SymmetryClass {
  int parity = 0;                          // +1 even, -1 odd, 0 without mirror symmetry.
  std::vector<std::vector<Share>> shares;  // By aperture and order.
  Index size = 0;
  Index net_count = 0;  // The functions of order 0, which come first.
  Matrix allowed;       // Columns: combinations of those which a line mode may hold.
  Matrix signals;       // Columns: what each combination carries on the signal conductors.
};

struct Basis {
  std::vector<Interval> apertures;
  std::vector<Index> orders;  // The number of functions on each aperture.
  std::vector<SymmetryClass> classes;
  bool truncated = false;  // The proportions call for more orders than are affordable.
};

// Chooses the orders so that eps_eff has about the relative error `tolerance` wherever the
// wavenumber in the materials is at most `largest_wavenumber`. The section must be flattened.
Basis MakeBasis(const SectionValues& section, double largest_wavenumber, double tolerance);

}  // namespace sdastrip
