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

// Per metre, for perfect metal and er as given.
struct StaticEstimate {
  Matrix inductance;
  Matrix capacitance;
};

// Its methods may be called from several threads at once.
class PanelSolver {
 public:
  // Without a shield, the ground strips are the reference.
  PanelSolver(const LayerStack& stack, std::vector<MetalLevel> levels);

  // The strips must not touch. Throws ComputationError.
  StaticEstimate Solve(const std::vector<PanelStrip>& strips) const;

 private:
  Matrix Elastance(const std::vector<PanelStrip>& strips, bool is_electric) const;

  std::vector<MetalLevel> levels_;
  bool has_plane_;
  StaticGreen electric_;
  StaticGreen magnetic_;
};

}  // namespace sdastrip
