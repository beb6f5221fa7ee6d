// The inner loops of symmetric elimination.
#pragma once

#include "sda/numerics/lanes.h"

namespace sdastrip {

// Eliminates the unknowns from `first` up to `end` of a symmetric matrix, stored by columns, and
// leaves the multipliers in their place. Columns from `untouched` on are left to the caller.
template <InstructionSet kSet, class Scalar>
void Eliminate(Scalar* matrix, Index size, Index first, Index end, Index untouched);

// Back-substitutes into `extension`, which has `kept` rows and starts as zeros and then the
// identity. `images` gets its product with the lower triangle of `slope`, the diagonal halved.
template <InstructionSet kSet, class Scalar>
void ExtendKept(const Scalar* factors, const Scalar* slope, Index size, Index kept,
                Scalar* extension, Scalar* images);

}  // namespace sdastrip
