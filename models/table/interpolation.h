// Values between a table's points, in log(f).
//
// A polynomial of high order is accurate on exact, closely spaced samples, and swings wildly on any
// others. So it is used only where the samples themselves show that it has converged. Elsewhere a
// monotone cubic keeps every entry of R, L, G and C between its two neighbours. Both pass through
// the samples, so the table is continuous where one takes over from the other.
#pragma once

#include "models/table/line_table.h"

namespace sdastrip {

inline constexpr Index kStencilPoints = 8;

// The largest change of an entry, relative to the diagonal entries of its row and column.
double RelativeChange(const ComplexMatrix& value, const ComplexMatrix& other);

// Through the `points` nearest samples.
LineConstants PolynomialAt(const LineTable& table, double frequency, Index points);

// `frequency` lies between points `interval` and `interval` + 1.
LineConstants InterpolateAt(const LineTable& table, Index interval, double frequency);

// By how much polynomials of two orders disagree at this frequency, and how much is acceptable.
double InterpolationError(const LineTable& table, double frequency);
double InterpolationTolerance(double frequency);

// For each interval, whether the polynomial has converged there and in the intervals around it.
std::vector<bool> ResolvedIntervals(const LineTable& table);

inline bool IsResolved(const LineTable& table, Index interval) {
  return !table.is_resolved.empty() && table.is_resolved[interval];
}

}  // namespace sdastrip
