// A quick static solution from one coarse mesh, for those who need thousands of sections.
#pragma once

#include "sda/geometry/cross_section.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// Per metre, for perfect metal and er as given.
struct StaticEstimate {
  Matrix inductance;
  Matrix capacitance;
  Vector loss_tangents;  // Of each signal's own capacitance.
};

// For strips in insulating layers. docs/validation.md has its error.
StaticEstimate EstimateStaticLine(const CrossSection& section);

}  // namespace sdastrip
