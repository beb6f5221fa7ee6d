#include "sda/spectral/stack.h"

#include <algorithm>
#include <cmath>

#include "sda/geometry/layers.h"
#include "sda/geometry/stitching.h"
#include "sda/geometry/strips.h"

namespace sdastrip {
namespace {

constexpr double kWaveResolution = 1e-12;

void AddSlabs(const std::vector<Layer>& layers, const Losses& losses, HalfStack& half) {
  for (const auto& [height, material] : layers) {
    half.slabs.push_back({height, Permittivity(material.permittivity, material, losses),
                          Permittivity(material.Lateral(), material, losses),
                          material.permeability});
  }
}

template <class Measure>
double LargestIndex(const Stack& stack, const Measure& measure) {
  double largest = 0.0;
  for (const HalfStack* half : {&stack.below, &stack.above}) {
    if (!half->shielded) largest = std::max(largest, half->open_permittivity);
    for (const Slab& slab : half->slabs) {
      largest = std::max(largest, slab.permeability * std::max(measure(slab.permittivity),
                                                               measure(slab.lateral_permittivity)));
    }
  }
  return largest;
}

// The transverse field u and its flux u'/er (TM) or u'/mur (TE), with lengths in units of 1/k0.
struct Field {
  double value = 0.0;
  double flux = 0.0;
  bool has_node = false;
};

// Follows the field that meets the outer boundary condition inward to the strips' plane.
Field Shoot(const HalfStack& half, double wavenumber, bool magnetic, double trial) {
  Field field{.value = magnetic ? 1.0 : 0.0, .flux = magnetic ? 0.0 : 1.0};
  if (!half.shielded) {
    if (trial < half.open_permittivity) return {.has_node = true};
    field = {1.0,
             std::sqrt(trial - half.open_permittivity) / (magnetic ? half.open_permittivity : 1.0)};
  }
  for (auto slab = half.slabs.rbegin(); slab != half.slabs.rend(); ++slab) {
    const double across = slab->permittivity.real();
    const double along = slab->lateral_permittivity.real();
    const double density = magnetic ? along : slab->permeability;
    const double stretched = magnetic && along != across ? trial * along / across : trial;
    const double decay_squared = stretched - along * slab->permeability;
    const double thickness = wavenumber * slab->height;
    const double phase = std::sqrt(std::abs(decay_squared)) * thickness;
    if (decay_squared < 0.0 && phase >= kPi) return {.has_node = true};
    const double even = decay_squared < 0.0 ? std::cos(phase) : 1.0;
    const double odd = decay_squared < 0.0 ? std::sin(phase) : std::tanh(phase);
    const double length = phase > 0.0 ? thickness * odd / phase : thickness;
    const double value = even * field.value + length * density * field.flux;
    if (value <= 0.0) return {.has_node = true};
    field = {1.0, (even * field.flux + length * decay_squared / density * field.value) / value};
  }
  return field;
}

// Sturm's oscillation theorem: a slower wave exists if the field has a node, or its flux at the
// far boundary has passed through zero.
bool HasSlowerWave(const Stack& stack, Polarisation polarisation, double trial) {
  const bool magnetic = polarisation == Polarisation::kTransverseMagnetic;
  const Field below = Shoot(stack.below, stack.wavenumber, magnetic, trial);
  const Field above = Shoot(stack.above, stack.wavenumber, magnetic, trial);
  if (below.has_node || above.has_node) return true;
  if (stack.slotted) return magnetic && (below.flux < 0.0 || above.flux < 0.0);
  return below.flux + above.flux < 0.0;
}

}  // namespace

Stack MakeStack(const SectionValues& section, const Losses& losses, double wavenumber) {
  Stack stack{{{}, section.below.shielded, section.below.open_permittivity},
              {{}, section.above.shielded, section.above.open_permittivity},
              wavenumber,
              section.kind != LineKind::kStrips,
              ViaLatticeWavenumber(section)};
  if (section.bases.empty()) {
    AddSlabs(section.below.layers, losses, stack.below);
    AddSlabs(section.above.layers, losses, stack.above);
    return stack;
  }
  const std::vector<double> levels = Levels(section);
  AddSlabs(LayersBeyond(section, levels.front(), false), losses, stack.below);
  for (std::size_t level = 1; level < levels.size(); ++level) {
    AddSlabs(LayersBetween(section, levels[level - 1], levels[level]), losses, stack.above);
    stack.upper_levels.push_back(std::ssize(stack.above.slabs));
  }
  AddSlabs(LayersBeyond(section, levels.back(), true), losses, stack.above);
  return stack;
}

double LargestIndexSquared(const Stack& stack) {
  return LargestIndex(stack, [](Complex permittivity) { return permittivity.real(); });
}

double LargestIndexMagnitude(const Stack& stack) {
  return LargestIndex(stack, [](Complex permittivity) { return std::abs(permittivity); });
}

double SlowestWave(const Stack& stack, Polarisation polarisation) {
  double upper = LargestIndexSquared(stack);
  double lower = 0.0;
  while (!HasSlowerWave(stack, polarisation, lower) && lower > -1e60) {
    upper = lower;
    lower = 16.0 * lower - 1.0;
  }
  // At low frequencies the wave is mostly that of a half-space, which spares the bisection.
  double open = 0.0;
  for (const HalfStack* half : {&stack.below, &stack.above})
    open = std::max(open, half->shielded ? 0.0 : half->open_permittivity);
  if (open > lower && open < upper) {
    const double just_above = open * (1.0 + kWaveResolution);
    if (!HasSlowerWave(stack, polarisation, just_above)) return just_above;
    lower = open;
  }
  while (upper - lower > kWaveResolution * std::max(1.0, std::abs(upper))) {
    const double middle = (lower + upper) / 2.0;
    (HasSlowerWave(stack, polarisation, middle) ? lower : upper) = middle;
  }
  return upper;
}

double SlowestWave(const Stack& stack) {
  const double magnetic = SlowestWave(stack, Polarisation::kTransverseMagnetic);
  return HasSlowerWave(stack, Polarisation::kTransverseElectric, magnetic)
             ? SlowestWave(stack, Polarisation::kTransverseElectric)
             : magnetic;
}

}  // namespace sdastrip
