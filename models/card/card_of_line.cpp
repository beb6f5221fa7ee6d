// From a typed line back to its parameters, for files and results that record it.
#include <algorithm>
#include <array>

#include "models/card/card.h"
#include "models/card/matrix_reader.h"

namespace sdastrip {
namespace {

void AddSide(const Side& side, bool above, Card& card) {
  const std::string suffix = above ? "_above" : "";
  const auto has = [&](double Material::*value) {
    return std::any_of(side.layers.begin(), side.layers.end(),
                       [&](const Layer& layer) { return layer.material.*value > 0.0; });
  };
  const bool uniaxial = has(&Material::lateral_permittivity);
  const bool conducts = has(&Material::conductivity);
  for (const Layer& layer : side.layers) {
    if (uniaxial) card["er_xy" + suffix].numbers.push_back(layer.material.Lateral());
    if (conducts) card["sigma" + suffix].numbers.push_back(layer.material.conductivity);
    card["h" + suffix].numbers.push_back(layer.height);
    card["er" + suffix].numbers.push_back(layer.material.permittivity);
    card["tand" + suffix].numbers.push_back(layer.material.loss_tangent);
    card["mur" + suffix].numbers.push_back(layer.material.permeability);
  }
  card[above ? "cover" : "ground"].numbers = {side.shielded ? 1.0 : 0.0};
  if (!side.shielded)
    card[above ? "er_open_above" : "er_open_below"].numbers = {side.open_permittivity};
  if (side.plane_thickness > 0.0)
    card[above ? "t_cover" : "t_ground"].numbers = {side.plane_thickness};
}

void AddSection(const SectionValues& section, Card& card) {
  const auto add_if_set = [&](const std::string& name, double value) {
    if (value != 0.0) card[name].numbers = {value};
  };
  constexpr std::array<std::string_view, 3> kKinds{"strips", "cpw", "slot"};
  card["kind"].text = kKinds[static_cast<int>(section.kind)];
  const auto add_list = [&](const std::string& name, const auto& values) {
    if (!values.empty()) card[name].numbers.assign(values.begin(), values.end());
  };
  add_list("w", section.widths);
  add_list("s", section.gaps);
  add_list("x", section.centres);
  add_list("y", section.bases);
  add_list("net", section.nets);
  AddSide(section.below, false, card);
  AddSide(section.above, true, card);
  add_if_set("box", section.box_width);
  add_if_set("offset", section.offset);
  card["stitched"].numbers = {section.stitched ? 1.0 : 0.0};
  const Metal& metal = section.metal;
  card["t"].numbers = {metal.thickness};
  card["rho"].numbers = {metal.resistivity};
  add_list("w_top", metal.top_widths);
  add_list("thickness", metal.thicknesses);
  add_list("resistivity", metal.resistivities);
  if (metal.top_roughness) card["rough_top"].numbers = {*metal.top_roughness};
  if (metal.roughness_model == RoughnessModel::kGradient) card["rough_model"].text = "gradient";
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
  if (line.section) {
    AddSection(*line.section, card);
    if (line.impedance_frequency > 0.0) card["fz"].numbers = {line.impedance_frequency};
  } else if (line.matrices) {
    for (std::size_t which = 0; which < kMatrixNames.size(); ++which) {
      const Matrix& matrix = *line.matrices->Matrices()[which];
      if (!matrix.isZero(0.0))
        card[std::string(kMatrixNames[which])].numbers = UpperTriangle(matrix);
    }
    card["fref"].numbers = {line.matrices->reference_frequency};
  } else {
    card["table"].text = line.table_file;
  }
  return card;
}

}  // namespace sdastrip
