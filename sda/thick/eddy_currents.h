// Skin and proximity effect, from the magnetic field inside the strips and coplanar grounds.
#pragma once

#include "sda/thick/field_operator.h"
#include "sda/thick/pole_sum.h"

namespace sdastrip {

// What resistive metal adds to the inductance of perfect metal, over mu0, as a function of s = jw.
// With the DC resistance it gives the whole series impedance. `reluctance` is that of perfect
// metal.
PoleSum SolveEddyCurrents(const Mesh& mesh, const SectionValues& section, const Matrix& reluctance,
                          BandMatrix& workspace);

}  // namespace sdastrip
