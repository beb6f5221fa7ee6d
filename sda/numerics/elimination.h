#pragma once

#include "sda/numerics/matrix.h"

namespace sdastrip {

template <class Scalar>
struct Complement {
  MatrixOf<Scalar> value;
  MatrixOf<Scalar> slope;
  // For a real matrix, the negative eigenvalues of the eliminated block.
  Index negative_pivots = 0;
};

// The Schur complement onto the last `kept` unknowns of a real or complex symmetric matrix, and its
// derivative. Only lower triangles are read. There is no pivoting, which would hide the inertia
// and is not needed for a matrix whose diagonal blocks are nearly definite.
template <class Scalar>
Complement<Scalar> SchurComplement(MatrixOf<Scalar> matrix, const MatrixOf<Scalar>& slope,
                                   Index kept);

}  // namespace sdastrip
