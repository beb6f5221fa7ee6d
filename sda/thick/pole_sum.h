// A field problem (A + x B) u = f, reduced to a few trial fields and solved for every x at once.
#pragma once

#include "sda/numerics/matrix.h"

namespace sdastrip {

// The sum of g g^T / (1 + x tau) over the columns g. With tau >= 0 it is causal and passive in x.
struct PoleSum {
  Matrix shapes;
  Vector constants;

  ComplexMatrix At(Complex x) const;
};

// f^T (A + x B)^-1 f, from A, B and f in a basis that may be nearly dependent. A is positive.
PoleSum ReduceToPoles(const Matrix& first, const Matrix& second, const Matrix& sources);

}  // namespace sdastrip
