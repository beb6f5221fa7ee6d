#include "models/section_rules.h"

#include <algorithm>
#include <cmath>

#include "models/text.h"
#include "sda/format.h"
#include "sda/materials.h"
#include "sda/stitching.h"

namespace sdastrip {
namespace {

// The quadrature's cost grows as the inverse of these proportions.
constexpr double kNarrowestGap = 1e-3;
constexpr double kWidestBox = 2e4;
constexpr double kWidestFence = 1e6;

LineKind ReadKind(CardReader& card) {
  const std::string kind = Lower(card.Text("kind", "strips"));
  if (kind == "cpw") return LineKind::kCoplanar;
  if (kind == "slot") return LineKind::kSlot;
  if (kind != "strips") card.Reject("kind", R"(must be "strips", "cpw" or "slot")");
  return LineKind::kStrips;
}

// One entry serves for all.
std::vector<double> ReadRepeated(CardReader& card, std::string_view name, std::size_t count,
                                 std::string_view what) {
  std::vector<double> values = card.List(name);
  if (values.size() == 1) values.resize(count, values.front());
  if (values.size() != count) {
    card.Reject(name, count == 1 ? Format("there must be one {}", what)
                                 : Format("there must be one {}, or {} of them", what, count));
  }
  return values;
}

void ReadPattern(CardReader& card, CrossSection& section) {
  if (section.kind != LineKind::kStrips) {
    if (section.kind == LineKind::kCoplanar)
      section.widths = ReadRepeated(card, "w", 1, "centre strip");
    section.gaps = ReadRepeated(card, "s", 1, "slot width");
    return;
  }
  section.widths = card.List("w");
  if (section.widths.empty()) card.Reject("w", "give the width of each strip");
  if (card.Has("n")) {
    const auto count = static_cast<std::size_t>(std::lround(card.Number("n", 1.0)));
    if (section.widths.size() == 1) section.widths.resize(count, section.widths.front());
    if (section.widths.size() != count)
      card.Reject("n", Format("repeats a single w, but {}", card.Quote("w")));
  }
  if (section.widths.size() > kMostStrips)
    card.Reject("w", Format("the limit is {} strips", kMostStrips));
  if (section.widths.size() > 1)
    section.gaps = ReadRepeated(card, "s", section.widths.size() - 1, "gap");
}

void RequireCausal(const CardReader& card, const CrossSection& section, const Material& material,
                   std::string_view loss_name) {
  if (!section.causal || material.loss_tangent == 0.0) return;
  const double optical = OpticalPermittivity(material, section.reference_frequency);
  if (optical >= 1.0) return;
  card.Reject(
      loss_name,
      Format(
          "a causal material with er = {:.4g} and this loss at fref = {} would fall to er = {:.3g} "
          "at high frequency, below 1; lower the loss tangent or set causal=false",
          material.permittivity, Engineering(section.reference_frequency, "Hz"), optical));
}

Side ReadSide(CardReader& card, const CrossSection& section, bool above) {
  const std::string suffix = above ? "_above" : "";
  const std::vector<double> heights = card.List("h" + suffix);
  const auto by_layer = [&](const std::string& name, double fallback) {
    if (!card.Has(name) && fallback >= 0.0) return std::vector<double>(heights.size(), fallback);
    std::vector<double> values = card.List(name);
    if (values.size() != heights.size()) {
      card.Reject(
          name, Format("there must be one entry for each layer, and {}", card.Quote("h" + suffix)));
    }
    return values;
  };
  const std::vector<double> permittivities = by_layer("er" + suffix, -1.0);
  const std::vector<double> loss_tangents = by_layer("tand" + suffix, 0.0);
  const std::vector<double> permeabilities = by_layer("mur" + suffix, 1.0);
  Side side;
  for (std::size_t index = 0; index < heights.size(); ++index) {
    if (heights[index] == 0.0) continue;
    side.layers.push_back(
        {heights[index], {permittivities[index], loss_tangents[index], permeabilities[index]}});
    RequireCausal(card, section, side.layers.back().material, "tand" + suffix);
  }
  side.shielded = above ? card.Flag("cover", false) : card.Flag("ground", true);
  if (!side.shielded)
    side.open_permittivity = card.Number(above ? "er_open_above" : "er_open_below", 1.0);
  if (side.shielded && side.layers.empty()) {
    card.Reject("h" + suffix, Format("a layer must lie between the strips and the {}",
                                     above ? "cover" : "ground"));
  }
  return side;
}

void ReadRoughness(CardReader& card, Metal& metal) {
  metal.rms_roughness = card.Number("rough", 0.0);
  if (card.Has("huray_radius") != card.Has("huray_ratio")) {
    card.Reject(card.Has("huray_radius") ? "huray_ratio" : "huray_radius",
                "huray_radius and huray_ratio go together");
  }
  metal.huray_radius = card.Number("huray_radius", 0.0);
  metal.huray_ratio = card.Number("huray_ratio", 0.0);
  if (metal.rms_roughness > 0.0 && metal.huray_radius > 0.0) {
    card.Reject("rough", "give either rough or huray_radius and huray_ratio");
  }
}

void ReadMetal(CardReader& card, CrossSection& section) {
  constexpr double kCopper = 1.724e-8;
  Metal& metal = section.metal;
  metal.thickness = card.Number("t", 0.0);
  metal.resistivity = card.Number("rho", metal.thickness > 0.0 ? kCopper : 0.0);
  if (metal.thickness == 0.0) {
    if (metal.resistivity > 0.0) card.Reject("rho", "resistive metal needs a thickness t");
    return;
  }
  if (section.kind == LineKind::kSlot) {
    card.Reject("t",
                "a slotline has no static field to take the thickness from; use t=0, or two wide "
                "strips with ground=false");
  }
  if (section.above.shielded && metal.thickness > 0.999 * Height(section.above)) {
    card.Reject("t", Format("the strips must end below the cover; {}, measured from their base",
                            card.Quote("h_above")));
  }
  metal.top_widths = card.Has("w_top")
                         ? ReadRepeated(card, "w_top", section.widths.size(), "top width")
                         : section.widths;
  if (metal.resistivity > 0.0) ReadRoughness(card, metal);
}

void CheckOverhang(const CardReader& card, const CrossSection& section) {
  const std::vector<double>& tops = section.metal.top_widths;
  const auto overhang = [&](std::size_t strip) {
    return (tops[strip] - section.widths[strip]) / 2.0;
  };
  for (std::size_t strip = 0; strip < tops.size(); ++strip) {
    bool touches =
        strip > 0 && overhang(strip - 1) + overhang(strip) > 0.9 * section.gaps[strip - 1];
    if (section.kind == LineKind::kCoplanar)
      touches = 2.0 * overhang(0) > 0.9 * section.gaps.front();
    if (section.box_width > 0.0 && (strip == 0 || strip + 1 == tops.size())) {
      const double clearance =
          (section.box_width - PatternWidth(section)) / 2.0 - std::abs(section.offset);
      touches = touches || overhang(strip) > 0.9 * clearance;
    }
    if (touches) card.Reject("w_top", "the tops must stay clear of their neighbours and the walls");
  }
}

void CheckProportions(const CardReader& card, const CrossSection& section) {
  const std::vector<Interval> apertures = Apertures(section);
  const bool strips = section.kind == LineKind::kStrips;
  double finest = apertures.front().half_width * 2.0;
  for (std::size_t index = 1; index < apertures.size(); ++index) {
    const double gap = apertures[index].Left() - apertures[index - 1].Right();
    if (gap <
        0.999 * kNarrowestGap * (apertures[index].half_width + apertures[index - 1].half_width)) {
      card.Reject(strips ? "s" : "w", Format("must be at least {} of the {} beside it",
                                             kNarrowestGap, strips ? "strips" : "slots"));
    }
    finest = std::min({finest, gap, 2.0 * apertures[index].half_width});
  }
  if (section.box_width == 0.0) return;
  const double clearance =
      (section.box_width - PatternWidth(section)) / 2.0 - std::abs(section.offset);
  if (clearance <
      kNarrowestGap * std::max(apertures.front().half_width, apertures.back().half_width)) {
    card.Reject(
        "box",
        Format("the {} must lie inside the box, clear of its walls; they span {} at offset = {}",
               strips ? "strips" : "slots", Engineering(PatternWidth(section), "m"),
               Engineering(section.offset, "m")));
  }
  if (section.box_width > kWidestBox * std::min(finest, 2.0 * clearance)) {
    card.Reject(
        "box",
        Format(
            "must be at most {:.0f} times the narrowest strip or gap; leave it out for open sides",
            kWidestBox));
  }
}

void ReadStitching(CardReader& card, CrossSection& section) {
  // With nothing to tie together, only stitched=true is left unread and so reported.
  if (!HasFacingPlanes(section) && card.Has("stitched") && card.Peek("stitched") != 0.0) return;
  section.stitched = card.Flag("stitched", IsUsuallyStitched(section));
  const std::optional<double> fence = ViaFenceWidth(section);
  if (!fence) return;
  const double finest =
      std::min({section.widths.front(), section.gaps.front(), *fence - PatternWidth(section)});
  if (*fence > kWidestFence * finest) {
    card.Reject("s",
                Format("a stitched coplanar line may be at most {:g} times as wide as its strip, "
                       "slot or substrate; set dispersion=false or stitched=false",
                       kWidestFence));
  }
}

bool IsOneMedium(const CrossSection& section) {
  const std::vector<Material> materials = Materials(Flattened(section));
  const auto index_squared = [](const Material& material) {
    return material.permittivity * material.permeability;
  };
  return std::all_of(materials.begin(), materials.end(), [&](const Material& material) {
    return std::abs(index_squared(material) / index_squared(materials.front()) - 1.0) < 1e-6;
  });
}

bool IsLossy(const CardReader& card) {
  return card.Has("tand") || card.Has("tand_above") || card.Has("tand_mask");
}

}  // namespace

CrossSection ReadSection(CardReader& card) {
  CrossSection section;
  section.kind = ReadKind(card);
  section.dispersive = card.Flag("dispersion", true);
  if (IsLossy(card)) {
    section.causal = card.Flag("causal", true);
    if (section.causal)
      section.reference_frequency = card.Number("fref", section.reference_frequency);
  }
  ReadPattern(card, section);
  section.below = ReadSide(card, section, false);
  section.above = ReadSide(card, section, true);
  section.box_width = card.Number("box", 0.0);
  if (section.box_width > 0.0) section.offset = card.Number("offset", 0.0);
  ReadMetal(card, section);
  section.mask.height = card.Number("mask", 0.0);
  if (section.mask.height > 0.0) {
    if (!card.Has("er_mask")) card.Reject("er_mask", "a mask needs its permittivity");
    section.mask.material = {card.Number("er_mask", 1.0), card.Number("tand_mask", 0.0)};
    RequireCausal(card, section, section.mask.material, "tand_mask");
  }
  if (SignalCount(section) == 0) {
    card.Reject("ground",
                "with no ground, cover or box the last strip is the reference, so there must be "
                "two strips or more");
  }
  if (section.kind == LineKind::kSlot && !section.dispersive)
    card.Reject("dispersion", "a slotline has no quasi-static limit");
  if (section.kind == LineKind::kSlot && section.box_width == 0.0 && IsOneMedium(section)) {
    card.Reject("er", "a slot in a single medium guides no wave; give it a denser layer");
  }
  ReadStitching(card, section);
  CheckProportions(card, section);
  CheckOverhang(card, section);
  return section;
}

}  // namespace sdastrip
