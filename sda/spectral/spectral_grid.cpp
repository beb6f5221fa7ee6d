#include "sda/spectral/spectral_grid.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/numerics/gauss.h"

namespace sdastrip {
namespace {

// The fade is an error function cut off this many widths from its middle.
constexpr double kFadeHalfLength = 3.3;
// Its length times the shortest distance in the faded term.
constexpr double kFadePhase = 46.0;

// Sixteen nodes over four radians interpolate to 1e-13, and to 1e-7 on the leaky path.
constexpr double kPanelRadians = 4.0;

// Beyond these, a box's harmonics are dense enough in log(bx) to be interpolated.
constexpr double kFewestHarmonics = 16.0;

// Stands in for harmonic 0, whose entries are limits; the error is its square.
constexpr double kZerothHarmonic = 1e-7;

// The tail starts well beyond the materials' wavenumbers, and where the field that returns from
// the first interface has fallen by exp(-16).
constexpr double kTailInWavenumbers = 6.0;
constexpr double kTailInLayers = 8.0;

// Singularities lie pi/2 off the axis of log(bx), so this ratio interpolates to 2e-7.
constexpr double kFarPanelRatio = 16.0;

void AddNearNodes(const SectionValues& section, double near_reach, SpectralGrid& grid) {
  const bool boxed = section.box_width > 0.0;
  grid.near_step = boxed ? kPi / section.box_width : kPanelRadians / PatternWidth(section);
  const double steps =
      std::max(std::ceil(2.0 * near_reach / grid.near_step), boxed ? kFewestHarmonics : 1.0);
  constexpr double kMostNodes = 40000.0;
  if (steps * (boxed ? 1.0 : kPanelNodes) > kMostNodes) {
    throw ComputationError(
        Format("the section is {:.0f} wavelengths wide, too many to resolve",
               near_reach * (boxed ? section.box_width : PatternWidth(section)) / kTwoPi));
  }
  const auto count = static_cast<Index>(steps);
  if (boxed) {
    // Harmonic 0 carries Jx only, as a limit (errata to equation 2.5). Balanced slots lack it.
    grid.first_harmonic = section.kind == LineKind::kCoplanar ? 1 : 0;
    for (Index harmonic = grid.first_harmonic; harmonic < count; ++harmonic) {
      grid.nodes.push_back(std::max(static_cast<double>(harmonic), kZerothHarmonic) *
                           grid.near_step);
    }
  } else {
    for (Index panel = 0; panel < count; ++panel) {
      for (const double node : PanelRule().nodes) {
        grid.nodes.push_back((static_cast<double>(panel) + node) * grid.near_step);
      }
    }
  }
  grid.near_count = std::ssize(grid.nodes);
  grid.far_edges = {(boxed ? steps - 0.5 : steps) * grid.near_step};
}

// Beyond this, the integrands are power series in 1/bx.
double TailStart(const SectionValues& section, const Basis& basis, const SpectralGrid& grid,
                 double largest_wavenumber) {
  double start = kTailInWavenumbers * largest_wavenumber;
  for (const Side* side : {&section.below, &section.above}) {
    if (!side->layers.empty()) start = std::max(start, kTailInLayers / side->layers.front().height);
  }
  for (Index index = 0; index < std::ssize(basis.apertures); ++index) {
    const auto orders = static_cast<double>(basis.orders[index]);
    start = std::max({start, Square(orders) / (4.0 * basis.apertures[index].half_width),
                      FadeOf(grid, basis, index, index).end,
                      FadeOf(grid, basis, std::max<Index>(index - 1, 0), index).end});
  }
  return start;
}

double SmallestScale(const SectionValues& section) {
  double contrast = 1.0;
  for (const Material& material : Materials(section)) {
    contrast = std::max({contrast, material.permittivity, material.permeability});
  }
  return 1.0 / (contrast * (Height(section.below) + Height(section.above)) + PatternWidth(section));
}

}  // namespace

double Fade::Weight(double wavenumber) const {
  if (wavenumber <= start) return 1.0;
  if (wavenumber >= end) return 0.0;
  const double position = (2.0 * wavenumber - start - end) / (end - start);
  return 0.5 - 0.5 * std::erf(kFadeHalfLength * position) / std::erf(kFadeHalfLength);
}

Fade FadeOf(const SpectralGrid& grid, const Basis& basis, Index left, Index right) {
  const Interval& first = basis.apertures[left];
  const Interval& second = basis.apertures[right];
  double start = grid.far_edges.front();
  double shortest = second.Left() - first.Right();
  if (left == right) {
    // J_m oscillates only beyond x = m, and there at 0.7 of its final rate or more.
    start =
        std::max(start, (1.3 * static_cast<double>(basis.orders[left]) + 3.0) / first.half_width);
    shortest = 1.4 * first.half_width;
    if (grid.box_width > 0.0) {
      shortest =
          std::min(shortest, grid.box_width - 2.0 * (std::abs(first.centre) + first.half_width));
    }
  }
  return {start, start + kFadePhase / shortest, second.Right() - first.Left()};
}

SpectralGrid MakeSpectralGrid(const SectionValues& section, const Basis& basis,
                              double largest_wavenumber, double near_reach) {
  SpectralGrid grid;
  grid.box_width = section.box_width;
  grid.slotted = section.kind != LineKind::kStrips;
  grid.smallest_scale = SmallestScale(section);
  AddNearNodes(section, near_reach, grid);

  const double range =
      std::log(TailStart(section, basis, grid, largest_wavenumber) / grid.far_edges.front());
  const auto panels = static_cast<Index>(std::ceil(range / std::log(kFarPanelRatio)));
  const double log_ratio = range / static_cast<double>(panels);
  for (Index panel = 0; panel < panels; ++panel) {
    const double edge = grid.far_edges.back();
    for (const double node : PanelRule().nodes)
      grid.nodes.push_back(edge * std::exp(node * log_ratio));
    grid.far_edges.push_back(edge * std::exp(log_ratio));
  }
  for (Index node = kShortPanelNodes - 1; node >= 0; --node) {
    grid.nodes.push_back(grid.far_edges.back() / ShortPanelRule().nodes[node]);
  }
  return grid;
}

}  // namespace sdastrip
