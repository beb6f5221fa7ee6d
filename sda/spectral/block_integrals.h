#pragma once

#include "sda/spectral/spectral_grid.h"

namespace sdastrip {

// The moments of the functions on two apertures: a row for each node of the
// grid, and the column n * orders[left] + m for order m on the left and n on the right.
//
// On one aperture the product J_m J_n falls only as 1/bx. Its asymptote, the part that does not
// oscillate, is (J_m J_n + Y_m Y_n) / 2. That is subtracted and integrated to infinity on its own,
// and the oscillating remainder is faded out, so the cost does not depend on the layers.
Matrix BlockIntegrals(const Basis& basis, const SpectralGrid& grid, Index left, Index right);

}  // namespace sdastrip
