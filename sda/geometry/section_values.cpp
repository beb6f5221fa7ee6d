#include "sda/geometry/section_values.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {
namespace {

// Air is 1.0006, and is written as that or as 1. The lightest foams are 1.03.
constexpr double kDensestAir = 1.015;

bool IsPalindrome(const std::vector<double>& values) {
  return std::equal(values.begin(), values.end(), values.rbegin(), [](double left, double right) {
    return std::abs(left - right) <= 1e-12 * left;
  });
}

void MergeLayers(Side& side) {
  std::vector<Layer> merged;
  for (const Layer& layer : side.layers) {
    if (layer.height <= 0.0) continue;
    if (!merged.empty() && merged.back().material == layer.material) {
      merged.back().height += layer.height;
    } else {
      merged.push_back(layer);
    }
  }
  const Material half_space{.permittivity = side.open_permittivity};
  if (!side.shielded && !merged.empty() && merged.back().material == half_space) merged.pop_back();
  side.layers = merged;
}

// The mask displaces whatever lies within its height, up to a cover.
void LayFlat(Layer mask, Side& above) {
  if (above.shielded) mask.height = std::min(mask.height, Height(above));
  double remaining = mask.height;
  for (Layer& layer : above.layers) {
    const double displaced = std::min(layer.height, remaining);
    layer.height = layer.height - displaced > 1e-9 * layer.height ? layer.height - displaced : 0.0;
    remaining -= displaced;
  }
  above.layers.insert(above.layers.begin(), mask);
}

}  // namespace

std::vector<Interval> Apertures(const SectionValues& section) {
  const bool strips = section.kind == LineKind::kStrips;
  const std::vector<double>& spacings = strips ? section.gaps : section.widths;
  std::vector<double> widths = strips ? section.widths : section.gaps;
  if (section.kind == LineKind::kCoplanar) widths.push_back(section.gaps.front());

  std::vector<Interval> apertures;
  double position = 0.0;
  for (Index index = 0; index < std::ssize(widths); ++index) {
    if (index > 0) position += spacings[index - 1];
    apertures.push_back({position + widths[index] / 2.0, widths[index] / 2.0});
    position += widths[index];
  }
  for (Interval& aperture : apertures) aperture.centre += section.offset - position / 2.0;
  return apertures;
}

double PatternWidth(const SectionValues& section) {
  const std::vector<Interval> apertures = Apertures(section);
  return apertures.back().Right() - apertures.front().Left();
}

double Height(const Side& side) {
  double height = 0.0;
  for (const Layer& layer : side.layers) height += layer.height;
  return height;
}

bool HasReferenceMetal(const SectionValues& section) {
  return section.kind != LineKind::kStrips || section.below.shielded || section.above.shielded ||
         section.box_width > 0.0;
}

bool HasFacingPlanes(const SectionValues& section) {
  if (section.kind == LineKind::kStrips) return section.below.shielded && section.above.shielded;
  return section.kind == LineKind::kCoplanar && (section.below.shielded || section.above.shielded);
}

bool HasOpenPlanes(const SectionValues& section) {
  return HasFacingPlanes(section) && section.box_width == 0.0;
}

bool IsUsuallyStitched(const SectionValues& section) {
  const auto has_air = [](const Side& side) {
    return side.shielded &&
           std::any_of(side.layers.begin(), side.layers.end(), [](const Layer& layer) {
             return layer.height > 0.0 &&
                    layer.material.permittivity * layer.material.permeability <= kDensestAir;
           });
  };
  const bool backed = section.kind == LineKind::kCoplanar && section.below.shielded;
  return backed || (HasFacingPlanes(section) && !has_air(section.below) && !has_air(section.above));
}

Index SignalCount(const SectionValues& section) {
  if (section.kind != LineKind::kStrips) return 1;
  return std::ssize(section.widths) - (HasReferenceMetal(section) ? 0 : 1);
}

bool IsMirrorSymmetric(const SectionValues& section) {
  return section.offset == 0.0 && IsPalindrome(section.widths) && IsPalindrome(section.gaps) &&
         IsPalindrome(section.metal.top_widths);
}

SectionValues Flattened(const SectionValues& section) {
  SectionValues flat = section;
  LayFlat(section.mask, flat.above);
  MergeLayers(flat.below);
  MergeLayers(flat.above);
  flat.mask = {};
  flat.metal = {};
  return flat;
}

SectionValues WithoutLossOrDispersion(SectionValues section) {
  section.dispersive = false;
  section.mask.material.loss_tangent = 0.0;
  for (Side* const side : {&section.below, &section.above}) {
    for (Layer& layer : side->layers) layer.material.loss_tangent = 0.0;
  }
  return section;
}

std::vector<Material> Materials(const SectionValues& section) {
  std::vector<Material> materials;
  for (const Side* side : {&section.below, &section.above}) {
    for (const Layer& layer : side->layers) materials.push_back(layer.material);
    if (!side->shielded) materials.push_back({.permittivity = side->open_permittivity});
  }
  return materials;
}

double DensestMaterial(const SectionValues& section) {
  double densest = 1.0;
  for (const Material& material : Materials(section))
    densest = std::max(densest, material.permittivity * material.permeability);
  return densest;
}

}  // namespace sdastrip
