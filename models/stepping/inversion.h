// The inverse of a small matrix within a time step, where nothing may be allocated.
#pragma once

#include "sda/numerics/matrix.h"

namespace sdastrip {

// Gauss-Jordan elimination, which destroys `matrix`. `inverse` must have its size.
void InvertInPlace(Matrix& matrix, Matrix& inverse);

}  // namespace sdastrip
