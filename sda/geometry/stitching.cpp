#include "sda/geometry/stitching.h"

namespace sdastrip {
namespace {

bool NeedsVias(const SectionValues& section, LineKind kind) {
  return section.kind == kind && section.stitched && section.dispersive && HasOpenPlanes(section);
}

}  // namespace

// The cut-off is where one wavelength fits between the planes. That is above the cut-off of their
// next wave, so the line's own cross-section limits its band, and not the vias.
double ViaLatticeWavenumber(const SectionValues& section) {
  if (!NeedsVias(section, LineKind::kStrips)) return 0.0;
  return kTwoPi / (Height(section.below) + Height(section.above));
}

// The field reaches beyond a slot by about the lesser of the line's width and the distance to a
// plane. The fence stands at half of that, with the lesser taken smoothly.
std::optional<double> ViaFenceWidth(const SectionValues& section) {
  if (!NeedsVias(section, LineKind::kCoplanar)) return std::nullopt;
  double inverse_reach = 1.0 / PatternWidth(section);
  for (const Side* side : {&section.below, &section.above}) {
    if (side->shielded) inverse_reach += 1.0 / Height(*side);
  }
  return PatternWidth(section) + 1.0 / inverse_reach;
}

}  // namespace sdastrip
