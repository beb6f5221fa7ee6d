#include "models/card/section_reader.h"

#include <algorithm>
#include <cmath>

#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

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

void ReadPattern(CardReader& card, SectionValues& section) {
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

  if (section.widths.size() > 1)
    section.gaps = ReadRepeated(card, "s", section.widths.size() - 1, "gap");
}

Side ReadSide(CardReader& card, bool above) {
  const std::string suffix = above ? "_above" : "";
  const std::vector<double> heights = card.List("h" + suffix);
  const auto by_layer = [&](const std::string& name, std::optional<double> fallback) {
    if (!card.Has(name) && fallback) return std::vector<double>(heights.size(), *fallback);
    std::vector<double> values = card.List(name);
    if (values.size() != heights.size()) {
      card.Reject(
          name, Format("there must be one entry for each layer, and {}", card.Quote("h" + suffix)));
    }
    return values;
  };
  const std::vector<double> permittivities = by_layer("er" + suffix, std::nullopt);
  const std::vector<double> loss_tangents = by_layer("tand" + suffix, 0.0);
  const std::vector<double> permeabilities = by_layer("mur" + suffix, 1.0);
  Side side;
  for (std::size_t index = 0; index < heights.size(); ++index) {
    side.layers.push_back(
        {heights[index], {permittivities[index], loss_tangents[index], permeabilities[index]}});
  }
  side.shielded = above ? card.Flag("cover", false) : card.Flag("ground", true);
  if (!side.shielded)
    side.open_permittivity = card.Number(above ? "er_open_above" : "er_open_below", 1.0);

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
}

void ReadMetal(CardReader& card, SectionValues& section) {
  Metal& metal = section.metal;
  metal.thickness = card.Number("t", 0.0);
  metal.resistivity = card.Number("rho", metal.thickness > 0.0 ? kCopperResistivity : 0.0);
  if (metal.thickness == 0.0 || section.kind == LineKind::kSlot) return;
  metal.top_widths = card.Has("w_top")
                         ? ReadRepeated(card, "w_top", section.widths.size(), "top width")
                         : section.widths;
  if (metal.resistivity > 0.0) ReadRoughness(card, metal);
}

void ReadStitching(CardReader& card, SectionValues& section) {
  // With nothing to tie together, only stitched=true is left unread and so reported.
  if (!HasFacingPlanes(section) && card.Has("stitched") && card.Peek("stitched") != 0.0) return;
  section.stitched = card.Flag("stitched", IsUsuallyStitched(section));
}

bool IsLossy(const CardReader& card) {
  return card.Has("tand") || card.Has("tand_above") || card.Has("tand_mask");
}

}  // namespace

SectionValues ReadSection(CardReader& card) {
  SectionValues section;
  section.kind = ReadKind(card);
  section.dispersive = card.Flag("dispersion", true);
  if (IsLossy(card)) {
    section.causal = card.Flag("causal", true);
    if (section.causal)
      section.reference_frequency = card.Number("fref", section.reference_frequency);
  }
  ReadPattern(card, section);
  section.below = ReadSide(card, false);
  section.above = ReadSide(card, true);
  section.box_width = card.Number("box", 0.0);
  if (section.box_width > 0.0) section.offset = card.Number("offset", 0.0);
  ReadMetal(card, section);
  section.mask.height = card.Number("mask", 0.0);
  if (section.mask.height > 0.0) {
    if (!card.Has("er_mask")) card.Reject("er_mask", "a mask needs its permittivity");
    section.mask.material = {card.Number("er_mask", 1.0), card.Number("tand_mask", 0.0)};
  }
  ReadStitching(card, section);
  return section;
}

}  // namespace sdastrip
