// A quick static solution, for those who need thousands of sections in one stack.
//
// A thick strip is two plates, at its faces, and each plate a few panels of even charge. The
// spectral Green's function is tabulated once for all sections. docs/validation.md has the error.
#pragma once

#include "sda/spectral/static_green.h"

namespace sdastrip {

// A height at which strips may lie.
struct MetalLevel {
  double base = 0.0;
  double top = 0.0;  // It may be below the base.
  // On its top and sides. The stack must have the flat part of this mask as a layer.
  Layer coat;
};

struct PanelStrip {
  std::size_t level = 0;
  Interval span;
  bool is_ground = false;
};

// Per metre, for er as given and no field inside the metal.
struct StaticEstimate {
  Matrix inductance;
  Matrix capacitance;
  Matrix resistance;    // In the skin, for a surface resistance of 1 ohm.
  Vector plane_shares;  // Of each signal's current: what returns in the planes.
};

// Its methods may be called from several threads at once.
class PanelSolver {
 public:
  // Without a shield, the ground strips are the reference.
  PanelSolver(const LayerStack& stack, std::vector<MetalLevel> levels);

  // The strips must not touch. Throws ComputationError.
  StaticEstimate Solve(const std::vector<PanelStrip>& strips) const;

 private:
  std::vector<MetalLevel> levels_;
  bool has_plane_;
  std::array<StaticGreen, 3> greens_;  // Electric, magnetic, and that with receded metal.
};

}  // namespace sdastrip
