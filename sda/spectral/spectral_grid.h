// The transverse wavenumbers bx at which the Green's function is sampled.
//
// A Galerkin entry is the integral of a Green's function, which is smooth in log(bx) except near
// the origin, times a product of basis transforms, which oscillates but is smooth near the origin.
// So each factor is interpolated where it is the smooth one:
//   near nodes   equal panels, on which the basis product is interpolated; or a box's harmonics;
//   far nodes    logarithmic panels, on which the Green's function is interpolated;
//   tail nodes   one panel in 1/bx, out to infinity.
#pragma once

#include <vector>

#include "sda/spectral/basis.h"

namespace sdastrip {

struct SpectralGrid {
  std::vector<double> nodes;  // Near, then far, then tail.
  Index near_count = 0;
  double near_step = 0.0;  // The width of a near panel, or the spacing of the harmonics.
  double box_width = 0.0;
  bool slotted = false;
  Index first_harmonic = 0;
  std::vector<double> far_edges;
  double smallest_scale = 0.0;  // The static Green's function has no structure below this bx.
  // The heights of the strips' levels, scaled so that no field falls more slowly than exp(-bx y).
  std::vector<double> levels;
  // Balanced strips and slots have no field at bx = 0. Near it, a conducting layer would only
  // magnify what rounding leaves of that, so the quadrature stops at this bx. Else zero.
  double finest_scale = 0.0;
  bool conducts = false;
};

// An oscillating term is faded out smoothly between these wavenumbers. What is dropped is the
// Fourier transform of a smooth function far from the origin, about 1e-8 of the entry.
struct Fade {
  double start = 0.0;
  double end = 0.0;
  double fastest = 0.0;  // The longest distance in the term, which sets its period in bx.

  double Weight(double wavenumber) const;
};

// The fade of the product of the functions on two apertures.
Fade FadeOf(const SpectralGrid& grid, const Basis& basis, Index left, Index right);

// `near_reach` is the largest bx at which the Green's function may be singular on or beside the
// real axis; zero for bound modes without walls.
SpectralGrid MakeSpectralGrid(const SectionValues& section, const Basis& basis,
                              const LargestWavenumbers& largest, double near_reach);

}  // namespace sdastrip
