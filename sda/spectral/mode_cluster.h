// All modes of a bus at once.
//
// Well above the threshold S(e) is nearly linear, so a few samples give it as a polynomial. The
// matrix T with the modes as its eigensystem then solves sum S_k T^k = 0 (Dennis, Traub and Weber
// 1976). The cost is that of one mode's search, and not that of every mode's.
#pragma once

#include "sda/spectral/root_search.h"

namespace sdastrip {

// The roots between `lowest` and `highest`, slowest first, one for each row of the pencil. Empty if
// no polynomial follows the pencil there, as near a pole, or if the roots are not all there.
std::vector<Root> FindCluster(const ComplexPencil& pencil, Complex lowest, Complex highest);

}  // namespace sdastrip
