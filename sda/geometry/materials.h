// Frequency dependence of dielectrics and of rough metal.
#pragma once

#include "sda/geometry/section_values.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// Every dielectric of a section has the permittivity er (1 + tand u(f)), with one function u.
// For constant materials u = -j. For causal ones (Djordjevic, Sarkar and others 2001, corners at
// 1 kHz and 1 THz) u = -j at the reference frequency.
Complex LossFunction(const SectionValues& section, double frequency);

inline Complex Permittivity(const Material& material, Complex loss_function) {
  return material.permittivity * (1.0 + material.loss_tangent * loss_function);
}

// What the causal model of a material tends to at infinite frequency. It must not be below 1.
double OpticalPermittivity(const Material& material, double reference_frequency);

// The er and tand at the frequency `to` of a causal material that has these at `from`.
Material MovedInFrequency(const Material& material, double from, double to);

// The complex, causal factor by which roughness multiplies the surface impedance; 1 if smooth.
// Its real part less its imaginary part is the usual loss factor.
Complex RoughnessFactor(const Metal& metal, double frequency);

// Per metre. Planes, walls and coplanar grounds are infinitely wide, and add nothing at DC.
Matrix DcResistance(const SectionValues& section);

}  // namespace sdastrip
