#include "sda/thick/outline.h"

#include <algorithm>
#include <cmath>

#include "sda/thick/mesh.h"

namespace sdastrip {
namespace {

// The field of a line falls as a dipole's, so a wall this many sizes away changes C by under 0.1 %.
constexpr double kReach = 30.0;

// In thicknesses. Cells cannot lean without limit; a flatter face is drawn at this slope.
constexpr double kMostLean = 20.0;

// Shares of a gap: a narrower notch in the mask counts as filled, and a notch's foot is kept this
// open.
constexpr double kClosedNotch = 1e-3;
constexpr double kNarrowestFoot = 0.1;

// Of very many layers, interfaces get mesh lines only at heights this far apart.
constexpr double kInterfaceRatio = 1.3;

}  // namespace

SectionOutline::SectionOutline(const SectionValues& section)
    : section_(section),
      reach_(kReach * (PatternWidth(section) + Height(section.below) + Height(section.above) +
                       section.metal.thickness + section.mask.height)),
      side_(section.box_width > 0.0 ? section.box_width / 2.0 : reach_) {
  const double most_lean = kMostLean * section.metal.thickness;
  const bool coplanar = section.kind == LineKind::kCoplanar;
  std::vector<Knot> ends{{-side_, 0.0}};
  const std::vector<Interval> apertures = Apertures(section);
  for (std::size_t index = 0; index < apertures.size(); ++index) {
    const std::size_t strip = coplanar ? 0 : index;
    const double etch = std::clamp((section.widths[strip] - section.metal.top_widths[strip]) / 2.0,
                                   -most_lean, most_lean);
    faces_.insert(faces_.end(), {apertures[index].Left(), apertures[index].Right()});
    ends.insert(ends.end(), {{apertures[index].Left(), coplanar ? -etch : etch},
                             {apertures[index].Right(), coplanar ? etch : -etch}});
  }
  ends.push_back({side_, 0.0});
  // A ground between a slot and a wall cannot lose more than its width.
  for (Knot* const knot : {&ends[1], &ends[ends.size() - 2]}) {
    const double room = 0.9 * (side_ - std::abs(knot->x));
    if (coplanar) knot->lean = std::clamp(knot->lean, -room, room);
  }
  for (std::size_t index = 0; index + 1 < ends.size(); ++index) {
    knots_.push_back(ends[index]);
    if ((index % 2 == 1) == coplanar) AddGap(ends[index], ends[index + 1]);
  }
  knots_.push_back(ends.back());
}

void SectionOutline::AddGap(Knot left, Knot right) {
  // The mask is equally thick along the normal of each face.
  const auto coat = [&](const Knot& face) {
    return std::abs(face.x) == side_
               ? 0.0
               : section_.mask.height * std::hypot(1.0, face.lean / section_.metal.thickness);
  };
  const Interval gap{(left.x + right.x) / 2.0, (right.x - left.x) / 2.0};
  const double width = right.x - left.x;
  left.x += coat(left);
  right.x -= coat(right);
  const double mouth = right.x + right.lean - left.x - left.lean;
  if (section_.mask.height == 0.0 || mouth < kClosedNotch * width) return;
  // The coats meet at the foot first. The foot lies inside the flat mask, so it can be kept open
  // until the mouth closes too, and the notch shrinks to nothing without a jump.
  const double foot = kNarrowestFoot * std::min(mouth, width);
  if (right.x - left.x < foot) {
    const double centre =
        std::clamp((left.x + right.x) / 2.0, gap.Left() + foot / 2.0, gap.Right() - foot / 2.0);
    left = {centre - foot / 2.0, left.x + left.lean - (centre - foot / 2.0)};
    right = {centre + foot / 2.0, right.x + right.lean - (centre + foot / 2.0)};
  }
  bare_.push_back({(left.x + right.x) / 2.0, (right.x - left.x) / 2.0});
  knots_.insert(knots_.end(), {left, right});
}

std::vector<double> SectionOutline::MaskFaces() const {
  std::vector<double> faces;
  for (const Interval& bare : bare_) faces.insert(faces.end(), {bare.Left(), bare.Right()});
  return faces;
}

std::vector<double> SectionOutline::Interfaces() const {
  constexpr std::size_t kAlwaysKept = 8;
  std::vector<double> heights;
  for (const auto& [layers, sign] :
       {std::pair(&section_.below.layers, -1.0), std::pair(&section_.above.layers, 1.0)}) {
    double height = 0.0;
    for (std::size_t index = 0; index < layers->size(); ++index) {
      height += (*layers)[index].height;
      const bool is_last = index + 1 == layers->size();
      if (!is_last && (*layers)[index + 1].material == (*layers)[index].material) continue;
      if (index < kAlwaysKept || is_last || heights.empty() ||
          height > kInterfaceRatio * sign * heights.back())
        heights.push_back(sign * height);
    }
  }
  if (section_.mask.height > 0.0)
    heights.insert(heights.end(),
                   {section_.mask.height, section_.mask.height + section_.metal.thickness});
  return heights;
}

double SectionOutline::Bottom() const {
  return section_.below.shielded ? -Height(section_.below) : -reach_;
}

double SectionOutline::Top() const {
  return section_.above.shielded ? Height(section_.above) : reach_;
}

double SectionOutline::FinestFeature() const {
  double finest = std::min(
      {-Bottom(), Top() - section_.metal.thickness, side_ + faces_.front(), side_ - faces_.back()});
  for (std::size_t index = 1; index < faces_.size(); ++index)
    finest = std::min(finest, faces_[index] - faces_[index - 1]);
  return finest;
}

double SectionOutline::Lean(double x) const {
  const auto after =
      std::upper_bound(knots_.begin() + 1, knots_.end() - 1, x,
                       [](double place, const Knot& knot) { return place < knot.x; });
  const Knot& before = *(after - 1);
  return after->x > before.x
             ? std::lerp(before.lean, after->lean, (x - before.x) / (after->x - before.x))
             : before.lean;
}

int SectionOutline::MetalAt(double x) const {
  const auto stretch =
      static_cast<int>(std::upper_bound(faces_.begin(), faces_.end(), x) - faces_.begin());
  if (section_.kind == LineKind::kStrips) return stretch % 2 == 1 ? stretch / 2 : kNoMetal;
  return stretch == 2 ? 0 : stretch % 2 == 0 ? kGrounded : kNoMetal;
}

bool SectionOutline::IsCoated(double x) const {
  return std::none_of(bare_.begin(), bare_.end(),
                      [&](const Interval& bare) { return x > bare.Left() && x < bare.Right(); });
}

Material SectionOutline::LayerBetween(double low, double high) const {
  const bool is_above = high > 0.0;
  const sdastrip::Side& side = is_above ? section_.above : section_.below;
  const double near = is_above ? low : -high;
  const double far = is_above ? high : -low;
  double elastance = 0.0;
  double loss = 0.0;
  double permeability = 0.0;
  const auto add = [&](double from, double to, const Material& material) {
    const double share = std::max(std::min(to, far) - std::max(from, near), 0.0) / (far - near);
    elastance += share / material.permittivity;
    loss += share * material.loss_tangent / material.permittivity;
    permeability += share * material.permeability;
  };
  double height = 0.0;
  for (const Layer& layer : side.layers) {
    add(height, height + layer.height, layer.material);
    height += layer.height;
  }
  add(height, far, {.permittivity = side.open_permittivity});
  return {1.0 / elastance, loss / elastance, permeability};
}

}  // namespace sdastrip
