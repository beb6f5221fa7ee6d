// The edge-singular basis. On each aperture the longitudinal current and the charge (their
// magnetic duals in a slot) are sums of T_m(u) / sqrt(1 - u^2), whose transforms are j^m J_m.
// Only order 0 carries a net current.
#pragma once

#include <boost/container/small_vector.hpp>
#include <vector>

#include "sda/numerics/matrix.h"
#include "sda/spectral/apertures.h"

namespace sdastrip {

// How one function on one aperture enters a function of a symmetry class.
struct Share {
  Index function = 0;
  double weight = 0.0;
};

// Only order 0 may enter more than one function.
using Shares = boost::container::small_vector<Share, 1>;

// Functions that do not couple to those of any other class.
struct SymmetryClass {
  int parity = 0;                           // +1 even, -1 odd, 0 without mirror symmetry.
  std::vector<std::vector<Shares>> shares;  // By aperture and order.
  Index size = 0;
  Index net_count = 0;     // The functions that carry the signals, which come first.
  Index lowest_count = 0;  // Those of order 0: these, and then those that circulate within nets.
  std::vector<double> crossings;  // Of each higher function's aperture.
  Matrix signals;  // Columns: what each of the first carries on the signal conductors.
};

struct Basis {
  std::vector<Aperture> apertures;
  std::vector<Index> twins;  // Each aperture's mirror image; empty without that symmetry.
  std::vector<SymmetryClass> classes;
  bool truncated = false;
};

// The arguments are those of PlaceApertures.
Basis MakeBasis(const SectionValues& section, const LargestWavenumbers& largest, double tolerance);

}  // namespace sdastrip
