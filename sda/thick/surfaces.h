// How the current of perfect metal is spread over its faces.
#pragma once

#include "sda/geometry/roughness.h"
#include "sda/thick/static_field.h"

namespace sdastrip {

// Faces that are alike in all that sets their impedance.
struct Surface {
  Face face = Face::kBonded;
  double resistivity = 0.0;
  double depth = 0.0;  // To which the current can reach from it; zero for endless metal.
  Matrix crowding;     // The integral of J J^T over them, for unit currents.
};

// Those of the resistive bodies, and last the endless ground, cover and walls.
std::vector<Surface> FindSurfaces(const Mesh& mesh, const UnitPotentials& perfect,
                                  double shield_resistivity);

}  // namespace sdastrip
