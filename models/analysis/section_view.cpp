#include "models/analysis/section_view.h"

#include <algorithm>

namespace sdastrip {

SectionView::SectionView(const SectionValues& section) {
  constexpr double kMostWidth = 620.0;  // Pixels.
  constexpr double kMostHeight = 400.0;
  // Walls further out than this many views would leave the strips too small to read.
  constexpr double kWidestBoxShown = 3.0;
  const double pattern = PatternWidth(section);
  const double below = Height(section.below);
  const double above =
      std::max(Height(section.above), section.metal.thickness + section.mask.height);
  // Room for most of the fringing field, sideways and on an open side.
  const double margin = std::max(0.3 * pattern, 0.8 * (below + above));
  const double open = std::max(0.12 * pattern, 0.5 * (below + above));
  shows_walls =
      section.box_width > 0.0 && section.box_width < kWidestBoxShown * (pattern + 2.0 * margin);
  left = shows_walls ? -section.box_width / 2.0 : section.offset - pattern / 2.0 - margin;
  right = shows_walls ? section.box_width / 2.0 : section.offset + pattern / 2.0 + margin;
  if (section.box_width > 0.0) {
    left = std::max(left, -section.box_width / 2.0);
    right = std::min(right, section.box_width / 2.0);
  }
  bottom = section.below.shielded ? -below : -below - open;
  top = section.above.shielded ? Height(section.above) : above + open;
  scale = std::min(kMostWidth / (right - left), kMostHeight / (top - bottom));
}

Pixel SectionView::At(double x, double y) const {
  constexpr Pixel kCorner{120.0, 72.0};  // Leaves room for the dimensions.
  return {kCorner.x + scale * (std::clamp(x, left, right) - left),
          kCorner.y + scale * (top - std::clamp(y, bottom, top))};
}

std::vector<MetalPiece> MetalPieces(const SectionValues& section, const SectionView& view) {
  const std::vector<Interval> apertures = Apertures(section);
  const auto etch = [&](std::size_t strip) {
    return section.metal.top_widths.empty()
               ? 0.0
               : (section.widths[strip] - section.metal.top_widths[strip]) / 2.0;
  };
  if (section.kind == LineKind::kSlot)
    return {{view.left, apertures[0].Left(), 0.0, 0.0, "1"},
            {apertures[0].Right(), view.right, 0.0, 0.0, "ref"}};
  if (section.kind == LineKind::kCoplanar) {
    return {{view.left, apertures[0].Left(), 0.0, etch(0), "ref"},
            {apertures[0].Right(), apertures[1].Left(), etch(0), etch(0), "1"},
            {apertures[1].Right(), view.right, etch(0), 0.0, "ref"}};
  }
  std::vector<MetalPiece> pieces;
  for (Index strip = 0; strip < std::ssize(apertures); ++strip) {
    pieces.push_back({apertures[strip].Left(), apertures[strip].Right(), etch(strip), etch(strip),
                      strip < SignalCount(section) ? std::to_string(strip + 1) : "ref"});
  }
  return pieces;
}

}  // namespace sdastrip
