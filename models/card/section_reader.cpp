#include "models/card/section_reader.h"

#include <algorithm>
#include <cmath>

#include "sda/base/format.h"
#include "sda/base/text.h"
#include "sda/geometry/strips.h"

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

// For each strip, if the card has it.
std::vector<double> ReadByStrip(CardReader& card, std::string_view name,
                                const SectionValues& section) {
  if (!card.Has(name)) return {};
  if (section.kind != LineKind::kStrips) return card.List(name);
  return ReadRepeated(card, name, section.widths.size(), "entry for all strips");
}

void ReadPlaces(CardReader& card, SectionValues& section) {
  section.bases = ReadByStrip(card, "y", section);
  for (const double net : ReadByStrip(card, "net", section)) {
    if (net != std::round(net)) card.Reject("net", "must be whole numbers");
    section.nets.push_back(static_cast<int>(net));
  }
  section.centres = ReadByStrip(card, "x", section);
}

void ReadPattern(CardReader& card, SectionValues& section) {
  if (section.kind != LineKind::kStrips) {
    if (section.kind == LineKind::kCoplanar)
      section.widths = ReadRepeated(card, "w", 1, "centre strip");
    section.gaps = ReadRepeated(card, "s", 1, "slot width");
    return ReadPlaces(card, section);
  }
  section.widths = card.List("w");
  if (section.widths.empty()) card.Reject("w", "give the width of each strip");
  if (card.Has("n")) {
    const auto count = static_cast<std::size_t>(std::lround(card.Number("n", 1.0)));
    if (section.widths.size() == 1) section.widths.resize(count, section.widths.front());
    if (section.widths.size() != count)
      card.Reject("n", Format("repeats a single w, but {}", card.Quote("w")));
  }
  for (const std::string_view name : {"x", "y", "net"}) {
    if (section.widths.size() == 1 && card.Has(name) && !card.Has("n"))
      section.widths.resize(std::max<std::size_t>(card.List(name).size(), 1),
                            section.widths.front());
  }
  ReadPlaces(card, section);
  if (card.Has("x") && card.Has("s")) card.Reject("s", "give either the gaps s or the centres x");
  if (section.widths.size() > 1 && !card.Has("x"))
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
  const std::vector<double> laterals = by_layer("er_xy" + suffix, 0.0);
  const std::vector<double> conductivities = by_layer("sigma" + suffix, 0.0);
  Side side;
  for (std::size_t index = 0; index < heights.size(); ++index) {
    side.layers.push_back({heights[index],
                           {permittivities[index], loss_tangents[index], permeabilities[index],
                            laterals[index], conductivities[index]}});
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
  if (card.Has("rough_top")) metal.top_roughness = card.Number("rough_top", 0.0);
  if (!card.Has("rough") && !card.Has("rough_top")) return;
  const std::string model = Lower(card.Text("rough_model", "hammerstad"));
  if (model == "gradient") {
    metal.roughness_model = RoughnessModel::kGradient;
  } else if (model != "hammerstad") {
    card.Reject("rough_model", R"(must be "hammerstad" or "gradient")");
  }
}

void ReadMetal(CardReader& card, SectionValues& section) {
  Metal& metal = section.metal;
  metal.thickness = card.Number("t", 0.0);
  metal.thicknesses = ReadByStrip(card, "thickness", section);
  metal.resistivities = ReadByStrip(card, "resistivity", section);
  metal.resistivity = card.Number("rho", HasThickMetal(section) ? kCopperResistivity : 0.0);
  if (!HasThickMetal(section) || section.kind == LineKind::kSlot) return;
  metal.top_widths = card.Has("w_top")
                         ? ReadRepeated(card, "w_top", section.widths.size(), "top width")
                         : section.widths;
  if (metal.resistivity > 0.0 || !metal.resistivities.empty()) ReadRoughness(card, metal);
  if (metal.resistivity == 0.0) return;
  if (section.below.shielded) section.below.plane_thickness = card.Number("t_ground", 0.0);
  if (section.above.shielded) section.above.plane_thickness = card.Number("t_cover", 0.0);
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
