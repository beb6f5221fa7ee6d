// Skin and proximity effect, from the magnetic field inside the metal that the mesh holds.
#pragma once

#include "sda/thick/pole_sum.h"
#include "sda/thick/static_field.h"

namespace sdastrip {

// What resistive metal adds to the inductance of perfect metal, over mu0, as a function of s = jw.
// With the DC resistance it gives the whole series impedance. `perfect` is the magnetic field
// around perfect metal.
PoleSum SolveEddyCurrents(const Mesh& mesh, const UnitPotentials& perfect, BandMatrix& workspace);

}  // namespace sdastrip
