// The inner loops of the Cholesky factorisation of a band matrix.
#pragma once

#include "sda/numerics/lanes.h"

namespace sdastrip {

// Rows that are solved together, so that each known value is loaded once for all of them.
inline constexpr Index kRowsAtOnce = 8;

// After each column: room for two vectors past its end, and for a block's start before the next.
inline constexpr Index kBandPadding = 3 * kWidestLanes;

// The lower triangle by columns, each from its diagonal entry on. Zeros follow each column, so that
// whole vectors may run past its end, and kRowsAtOnce columns of zeros follow the last.
struct BandShape {
  Index size = 0;
  Index bandwidth = 0;
  Index stride = 0;
};

// In place. The diagonal is kept as its reciprocal, times the sign of the pivot.
template <InstructionSet kSet>
void FactorBand(BandShape shape, double* entries);

// `columns` holds `count` columns of size + stride values, the last `stride` of them zero.
template <InstructionSet kSet>
void SubstituteForward(BandShape shape, const double* entries, double* columns, Index count);
template <InstructionSet kSet>
void SubstituteBack(BandShape shape, const double* entries, double* columns, Index count);

// The same for many columns, which go side by side in the lanes. `rows` holds rows of `width`
// values, which is a multiple of kWidestLanes.
template <InstructionSet kSet>
void SubstituteRowsForward(BandShape shape, const double* entries, double* rows, Index width);
template <InstructionSet kSet>
void SubstituteRowsBack(BandShape shape, const double* entries, double* rows, Index width);

}  // namespace sdastrip
