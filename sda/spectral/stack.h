// The layers of a section at one frequency, without its strips, and the waves that they guide.
#pragma once

#include <vector>

#include "sda/geometry/materials.h"

namespace sdastrip {

struct Slab {
  double height = 0.0;
  Complex permittivity;  // Across the layers.
  Complex lateral_permittivity;
  double permeability = 1.0;
};

struct HalfStack {
  std::vector<Slab> slabs;  // From the lowest strips outward.
  bool shielded = false;
  double open_permittivity = 1.0;
};

struct Stack {
  HalfStack below;
  HalfStack above;
  double wavenumber = 0.0;      // Of free space; zero gives the static field.
  bool slotted = false;         // Metal fills the strips' plane, but for slots.
  double via_wavenumber = 0.0;  // See ViaLatticeWavenumber.
  // For each level of strips but the lowest: how many of the slabs above lie under it.
  std::vector<Index> upper_levels;

  Index Levels() const { return std::ssize(upper_levels) + 1; }
};

Stack MakeStack(const SectionValues& section, const Losses& losses, double wavenumber);

// The largest real part of er mur in the stack, which no guided wave exceeds.
double LargestIndexSquared(const Stack& stack);

// The largest magnitude of er mur, which conduction may make far larger.
double LargestIndexMagnitude(const Stack& stack);

// Polarisations to the normal of the layers.
enum class Polarisation { kTransverseMagnetic, kTransverseElectric };

// The effective permittivity of the slowest wave of the bare stack with its losses removed: a
// surface wave, a parallel-plate wave, or the plane wave in a half-space. It is negative for a
// wave below cut-off. The TM wave is found to 1e-12, from above.
double SlowestWave(const Stack& stack, Polarisation polarisation);

// The same for the slower of the two polarisations.
double SlowestWave(const Stack& stack);

}  // namespace sdastrip
