// From the matrix S of separate strips to that of nets.
//
// Separate strips have the L and C that give their modes, so that S = L - e P with P = 1/C. Joined
// all along the line, they have the inductance (A^T L^-1 A)^-1 and the capacitance A^T C A, where A
// maps nets to strips: the currents and the charges that circulate within the nets are eliminated,
// each on their own. L and P follow from the value, slope and curvature of S at one trial e, so the
// modes that the joins remove need not be found, or even exist.
// Near a wave of the bare stack S bends too much for that, and the static P takes over smoothly.
#pragma once

#include <functional>

#include "sda/spectral/galerkin.h"

namespace sdastrip {

// The first `signals` rows carry signals, and the others circulate. `curvature_of` gives half the
// second derivative of S, and is called only if that counts.
template <class Scalar>
ReducedMatrix<Scalar> JoinNets(const ReducedMatrix<Scalar>& by_strip,
                               const std::function<MatrixOf<Scalar>()>& curvature_of,
                               const MatrixOf<Scalar>& static_stiffness, Scalar permittivity,
                               Index signals);

}  // namespace sdastrip
