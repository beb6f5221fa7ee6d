#include "sda/geometry/cross_section.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/geometry/materials.h"
#include "sda/geometry/stitching.h"

namespace sdastrip {
namespace {

// The quadrature's cost grows as the inverse of these proportions.
constexpr double kNarrowestGap = 1e-3;
constexpr double kWidestBox = 2e4;
constexpr double kWidestFence = 1e6;

// Lets a value that is typed at a proportion's limit pass in spite of rounding.
constexpr double kJustUnder = 0.999;

// The share of a gap that overhanging tops may take; the mesh needs room to lean in the rest.
constexpr double kMostOverhang = 0.9;

// A parameter as a card names it.
struct Setting {
  std::string name;
  std::vector<double> values;
  Range range;

  std::string Quote() const {
    return values.empty() ? name + " is missing" : QuoteSetting(name, values, range.quantity);
  }

  [[noreturn]] void Reject(std::string_view rule) const {
    throw InputError(Format("{}: {}", Quote(), rule));
  }

  void RequireInRange() const {
    for (const double value : values) {
      if (!range.Contains(value)) Reject("must be " + range.Describe());
    }
  }
};

// Equal values are quoted once, as a card may give them.
Setting ByStrip(std::string name, std::vector<double> values, const Range& range) {
  if (std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) == values.end())
    values.resize(std::min<std::size_t>(values.size(), 1));
  return {std::move(name), std::move(values), range};
}

Setting Widths(const SectionValues& section) { return ByStrip("w", section.widths, kStripWidths); }
Setting Gaps(const SectionValues& section) { return ByStrip("s", section.gaps, kGaps); }
Setting TopWidths(const SectionValues& section) {
  return ByStrip("w_top", section.metal.top_widths, kStripWidths);
}
Setting Thickness(const SectionValues& section) {
  return {"t", {section.metal.thickness}, kThicknesses};
}
Setting Box(const SectionValues& section) { return {"box", {section.box_width}, kBoxWidths}; }

// `suffix` is "", "_above" or "_mask".
struct LayerSettings {
  LayerSettings(const std::vector<Layer>& layers, const std::string& suffix)
      : heights{"h" + suffix, {}, kLayerHeights},
        permittivities{"er" + suffix, {}, kPermittivities},
        loss_tangents{"tand" + suffix, {}, kLossTangents},
        permeabilities{"mur" + suffix, {}, kPermeabilities} {
    for (const Layer& layer : layers) {
      heights.values.push_back(layer.height);
      permittivities.values.push_back(layer.material.permittivity);
      loss_tangents.values.push_back(layer.material.loss_tangent);
      permeabilities.values.push_back(layer.material.permeability);
    }
  }

  Setting heights;
  Setting permittivities;
  Setting loss_tangents;
  Setting permeabilities;
};

void CheckRanges(const SectionValues& section) {
  const Metal& metal = section.metal;
  for (const Setting& setting :
       {Widths(section), Gaps(section), TopWidths(section), Thickness(section), Box(section),
        Setting{"offset", {section.offset}, kOffsets},
        Setting{"rho", {metal.resistivity}, kResistivities},
        Setting{"rough", {metal.rms_roughness}, kRoughnesses},
        Setting{"huray_radius", {metal.huray_radius}, kRoughnesses},
        Setting{"huray_ratio", {metal.huray_ratio}, kHurayRatios},
        Setting{"mask", {section.mask.height}, kMaskHeights},
        Setting{"fref", {section.reference_frequency}, kReferenceFrequencies},
        Setting{"er_open_below", {section.below.open_permittivity}, kPermittivities},
        Setting{"er_open_above", {section.above.open_permittivity}, kPermittivities}})
    setting.RequireInRange();
}

void CheckCounts(const SectionValues& section) {
  const Index strips = std::ssize(section.widths);
  if (section.kind == LineKind::kStrips) {
    if (strips == 0) Widths(section).Reject("give the width of each strip");
    if (strips > kMostStrips) Widths(section).Reject(Format("the limit is {} strips", kMostStrips));
    if (std::ssize(section.gaps) != strips - 1)
      Gaps(section).Reject(Format("{} strips need {} gaps", strips, strips - 1));
  } else {
    if (strips != (section.kind == LineKind::kCoplanar ? 1 : 0))
      Widths(section).Reject("a coplanar line has one centre strip, and a slotline none");
    if (section.gaps.size() != 1) Gaps(section).Reject("there must be one slot width");
  }
  if (section.metal.thickness > 0.0 && std::ssize(section.metal.top_widths) != strips)
    TopWidths(section).Reject(
        Format("there must be one top width for each of the {} strips", strips));
}

void CheckLayers(const SectionValues& section, const std::vector<Layer>& layers,
                 const std::string& suffix) {
  const LayerSettings settings(layers, suffix);
  if (std::ssize(layers) > kMostLayers)
    settings.heights.Reject(Format("the limit is {} layers a side", kMostLayers));
  for (const Setting* const setting : {&settings.heights, &settings.permittivities,
                                       &settings.loss_tangents, &settings.permeabilities})
    setting->RequireInRange();
  for (const Layer& layer : layers) {
    const double optical = OpticalPermittivity(layer.material, section.reference_frequency);
    if (!section.causal || layer.material.loss_tangent == 0.0 || optical >= 1.0) continue;
    settings.loss_tangents.Reject(Format(
        "a causal material with er = {:.4g} and this loss at fref = {} would fall to er = {:.3g} "
        "at high frequency, below 1; lower the loss tangent or set causal=false",
        layer.material.permittivity, Engineering(section.reference_frequency, "Hz"), optical));
  }
}

void CheckSide(const SectionValues& section, bool above) {
  const Side& side = above ? section.above : section.below;
  const std::string suffix = above ? "_above" : "";
  CheckLayers(section, side.layers, suffix);
  if (side.shielded && side.layers.empty()) {
    throw InputError(Format("h{} is missing or 0: a layer must lie between the strips and the {}",
                            suffix, above ? "cover" : "ground"));
  }
}

void CheckMetal(const SectionValues& section) {
  const Metal& metal = section.metal;
  if (metal.thickness == 0.0 && metal.resistivity > 0.0)
    Setting{"rho", {metal.resistivity}, kResistivities}.Reject(
        "resistive metal needs a thickness t");
  if (metal.thickness > 0.0 && section.kind == LineKind::kSlot) {
    Thickness(section).Reject(
        "a slotline has no static field to take the thickness from; use t=0, or two wide "
        "strips with ground=false");
  }
  if (section.above.shielded && metal.thickness > kJustUnder * Height(section.above)) {
    Thickness(section).Reject(
        Format("the strips must end below the cover; {}, measured from their base",
               LayerSettings(section.above.layers, "_above").heights.Quote()));
  }
  if (metal.rms_roughness > 0.0 && metal.huray_radius > 0.0) {
    Setting{"rough", {metal.rms_roughness}, kRoughnesses}.Reject(
        "give either rough or huray_radius and huray_ratio");
  }
}

bool IsOneMedium(const SectionValues& section) {
  constexpr double kSameIndex = 1e-6;
  const std::vector<Material> materials = Materials(Flattened(section));
  const auto index_squared = [](const Material& material) {
    return material.permittivity * material.permeability;
  };
  return std::all_of(materials.begin(), materials.end(), [&](const Material& material) {
    return std::abs(index_squared(material) / index_squared(materials.front()) - 1.0) < kSameIndex;
  });
}

void CheckGuidance(const SectionValues& section) {
  if (SignalCount(section) == 0) {
    throw InputError(
        "ground = false: with no ground, cover or box the last strip is the reference, so there "
        "must be "
        "two strips or more");
  }
  if (section.kind != LineKind::kSlot) return;
  if (!section.dispersive)
    throw InputError("dispersion = false: a slotline has no quasi-static limit");
  if (section.box_width == 0.0 && IsOneMedium(section)) {
    LayerSettings(section.below.layers, "")
        .permittivities.Reject("a slot in a single medium guides no wave; give it a denser layer");
  }
}

void CheckFence(const SectionValues& section) {
  const std::optional<double> fence = ViaFenceWidth(section);
  if (fence && *fence > kWidestFence * std::min({section.widths.front(), section.gaps.front(),
                                                 *fence - PatternWidth(section)})) {
    Gaps(section).Reject(
        Format("a stitched coplanar line may be at most {:g} times as wide as its strip, "
               "slot or substrate; set dispersion=false or stitched=false",
               kWidestFence));
  }
}

// From the outermost edge to the nearer wall.
double Clearance(const SectionValues& section) {
  return (section.box_width - PatternWidth(section)) / 2.0 - std::abs(section.offset);
}

void CheckProportions(const SectionValues& section) {
  const std::vector<Interval> apertures = Apertures(section);
  const bool strips = section.kind == LineKind::kStrips;
  double finest = apertures.front().half_width * 2.0;
  for (std::size_t index = 1; index < apertures.size(); ++index) {
    const double gap = apertures[index].Left() - apertures[index - 1].Right();
    if (gap < kJustUnder * kNarrowestGap *
                  (apertures[index].half_width + apertures[index - 1].half_width)) {
      (strips ? Gaps(section) : Widths(section))
          .Reject(Format("must be at least {} of the {} beside it", kNarrowestGap,
                         strips ? "strips" : "slots"));
    }
    finest = std::min({finest, gap, 2.0 * apertures[index].half_width});
  }
  if (section.box_width == 0.0) {
    if (section.offset != 0.0) Setting{"offset", {section.offset}, kOffsets}.Reject("needs a box");
    return;
  }
  if (Clearance(section) <
      kNarrowestGap * std::max(apertures.front().half_width, apertures.back().half_width)) {
    Box(section).Reject(
        Format("the {} must lie inside the box, clear of its walls; they span {} at offset = {}",
               strips ? "strips" : "slots", Engineering(PatternWidth(section), "m"),
               Engineering(section.offset, "m")));
  }
  if (section.box_width > kWidestBox * std::min(finest, 2.0 * Clearance(section))) {
    Box(section).Reject(Format(
        "must be at most {:.0f} times the narrowest strip or gap; leave it out for open sides",
        kWidestBox));
  }
}

void CheckOverhang(const SectionValues& section) {
  const std::vector<double>& tops = section.metal.top_widths;
  const auto overhang = [&](std::size_t strip) {
    return (tops[strip] - section.widths[strip]) / 2.0;
  };
  for (std::size_t strip = 0; strip < tops.size(); ++strip) {
    bool touches = strip > 0 &&
                   overhang(strip - 1) + overhang(strip) > kMostOverhang * section.gaps[strip - 1];
    if (section.kind == LineKind::kCoplanar)
      touches = 2.0 * overhang(0) > kMostOverhang * section.gaps.front();
    if (section.box_width > 0.0 && (strip == 0 || strip + 1 == tops.size()))
      touches = touches || overhang(strip) > kMostOverhang * Clearance(section);
    if (touches)
      TopWidths(section).Reject("the tops must stay clear of their neighbours and the walls");
  }
}

}  // namespace

CrossSection::CrossSection(SectionValues values) : values_(std::move(values)) {
  for (Side* const side : {&values_.below, &values_.above})
    std::erase_if(side->layers, [](const Layer& layer) { return layer.height == 0.0; });
  Metal& metal = values_.metal;
  if (metal.top_widths.empty()) metal.top_widths = values_.widths;
  if (metal.thickness == 0.0) metal.top_widths.clear();

  // Each check may rely on those before it.
  CheckRanges(values_);
  CheckCounts(values_);
  CheckSide(values_, false);
  CheckSide(values_, true);
  CheckLayers(values_, {values_.mask}, "_mask");
  CheckMetal(values_);
  CheckGuidance(values_);
  CheckFence(values_);
  CheckProportions(values_);
  CheckOverhang(values_);
}

Diagnostics SectionDiagnostics(const CrossSection& section) {
  // Each face may run this many times the thickness sideways.
  constexpr double kFlattestFace = 5.0;
  const Metal& metal = section->metal;
  if (std::equal(metal.top_widths.begin(), metal.top_widths.end(), section->widths.begin(),
                 [&](double top, double base) {
                   return std::abs(top - base) <= 2.0 * kFlattestFace * metal.thickness;
                 }))
    return {};
  return {{Code::kFlatFaces,
           Format("{}: faces flatter than 1 in {:g} are solved only to about 2 %, and their loss "
                  "less well",
                  TopWidths(section).Quote(), kFlattestFace),
           "w_top"}};
}

}  // namespace sdastrip
