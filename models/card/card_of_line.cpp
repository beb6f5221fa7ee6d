// From a typed line back to its parameters, for files and results that record it.
#include <array>

#include "models/card/card.h"

namespace sdastrip {
namespace {

void AddSide(const Side& side, bool above, Card& card) {
  const std::string suffix = above ? "_above" : "";
  for (const Layer& layer : side.layers) {
    card["h" + suffix].numbers.push_back(layer.height);
    card["er" + suffix].numbers.push_back(layer.material.permittivity);
    card["tand" + suffix].numbers.push_back(layer.material.loss_tangent);
    card["mur" + suffix].numbers.push_back(layer.material.permeability);
  }
  card[above ? "cover" : "ground"].numbers = {side.shielded ? 1.0 : 0.0};
  if (!side.shielded)
    card[above ? "er_open_above" : "er_open_below"].numbers = {side.open_permittivity};
}

void AddSection(const SectionValues& section, Card& card) {
  const auto add_if_set = [&](const std::string& name, double value) {
    if (value != 0.0) card[name].numbers = {value};
  };
  constexpr std::array<std::string_view, 3> kKinds{"strips", "cpw", "slot"};
  card["kind"].text = kKinds[static_cast<int>(section.kind)];
  if (!section.widths.empty()) card["w"].numbers = section.widths;
  if (!section.gaps.empty()) card["s"].numbers = section.gaps;
  AddSide(section.below, false, card);
  AddSide(section.above, true, card);
  add_if_set("box", section.box_width);
  add_if_set("offset", section.offset);
  card["stitched"].numbers = {section.stitched ? 1.0 : 0.0};
  const Metal& metal = section.metal;
  card["t"].numbers = {metal.thickness};
  card["rho"].numbers = {metal.resistivity};
  if (metal.thickness > 0.0) card["w_top"].numbers = metal.top_widths;
  add_if_set("rough", metal.rms_roughness);
  if (metal.huray_radius > 0.0) {
    card["huray_radius"].numbers = {metal.huray_radius};
    card["huray_ratio"].numbers = {metal.huray_ratio};
  }
  if (section.mask.height > 0.0) {
    card["mask"].numbers = {section.mask.height};
    card["er_mask"].numbers = {section.mask.material.permittivity};
    card["tand_mask"].numbers = {section.mask.material.loss_tangent};
  }
  if (card.contains("tand") || card.contains("tand_above") || card.contains("tand_mask")) {
    card["causal"].numbers = {section.causal ? 1.0 : 0.0};
    if (section.causal) card["fref"].numbers = {section.reference_frequency};
  }
  card["dispersion"].numbers = {section.dispersive ? 1.0 : 0.0};
}

}  // namespace

Card CardOf(const LineSpec& line) {
  Card card;
  if (line.length > 0.0) card["length"].numbers = {line.length};
  if (line.fit.band > 0.0) card["fmax"].numbers = {line.fit.band};
  if (line.fit.tolerance != FitOptions().tolerance) card["tol"].numbers = {line.fit.tolerance};
  AddSection(line.section, card);
  return card;
}

}  // namespace sdastrip
