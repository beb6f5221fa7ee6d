#include "models/line.h"

#include <algorithm>
#include <array>

#include "models/section_rules.h"
#include "sda/error.h"
#include "sda/format.h"
#include "sda/line_solver.h"

namespace sdastrip {
namespace {

std::string_view WhyUnused(std::string_view name) {
  if (name == "s") return "with one strip";
  if (name == "w" || name == "n") return "for this kind";
  if (name == "offset") return "without a box";
  if (name == "stitched") return "without two planes that vias could tie together";
  if (name == "w_top") return "without a thickness t";
  if (name == "causal") return "without a loss tangent";
  if (name == "fref") return "without a causal loss tangent";
  if (name.starts_with("er_open")) return "behind metal";
  if (name.ends_with("_mask")) return "without a mask";
  return "on perfect metal";
}

void WarnOfUnitSlips(const Card& card, const CardReader& reader, Diagnostics& diagnostics) {
  struct Plausible {
    std::string_view name;
    double largest;
  };
  constexpr std::array kPlausible = std::to_array<Plausible>({{"w", 0.05},
                                                              {"w_top", 0.05},
                                                              {"s", 0.1},
                                                              {"h", 0.05},
                                                              {"h_above", 0.1},
                                                              {"t", 9e-4},
                                                              {"mask", 0.01},
                                                              {"length", 9.0}});
  for (const Plausible& plausible : kPlausible) {
    const auto entry = card.find(plausible.name);
    if (entry == card.end()) continue;
    const std::vector<double>& numbers = entry->second.numbers;
    if (std::any_of(numbers.begin(), numbers.end(),
                    [&](double number) { return number > plausible.largest; })) {
      diagnostics.push_back(
          {Code::kUnitSlip,
           Format(
               "{} is unusually large; lengths are in metres, so 0.6 mm is 0.6m and 35 um is 35u",
               reader.Quote(plausible.name)),
           std::string(plausible.name)});
    }
  }
  for (const std::string_view name : {"fmax", "fref"}) {
    const auto entry = card.find(name);
    if (entry != card.end() && entry->second.numbers.front() < 1e4) {
      diagnostics.push_back(
          {Code::kUnitSlip,
           Format("{} is unusually low; on a card M is milli, so 100 MHz is 100meg",
                  reader.Quote(name)),
           std::string(name)});
    }
  }
}

bool HasFlatFaces(const CrossSection& section) {
  const std::vector<double>& tops = section.metal.top_widths;
  return !std::equal(tops.begin(), tops.end(), section.widths.begin(),
                     [&](double top, double base) {
                       return std::abs(top - base) <= 10.0 * section.metal.thickness;
                     });
}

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

void AddSection(const CrossSection& section, Card& card) {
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

Line ResolveLine(const Card& card, Diagnostics& diagnostics) {
  CardReader reader(card);
  Line line;
  line.length = reader.Number("length", 0.0);
  line.fit = {reader.Number("fmax", 0.0), reader.Number("tol", line.fit.tolerance)};
  line.table_path = reader.Text("table", "");
  WarnOfUnitSlips(card, reader, diagnostics);
  if (reader.Has("table")) {
    if (line.table_path.empty()) reader.Reject("table", "must name a file");
    for (const std::string& name : reader.Unread()) {
      reader.Reject(
          name, "a table holds its own cross-section; give only length, fmax and tol beside it");
    }
    return line;
  }
  line.section = ReadSection(reader);
  RequireSolvable(line.section, "fmax", line.fit.band);
  if (HasFlatFaces(line.section)) {
    diagnostics.push_back(
        {Code::kFlatFaces,
         Format(
             "{}: faces flatter than 1 in 5 are solved only to about 2 %, and their loss less well",
             reader.Quote("w_top")),
         "w_top"});
  }
  for (const std::string& name : reader.Unread()) {
    diagnostics.push_back(
        {Code::kUnused, Format("{} has no effect {}", reader.Quote(name), WhyUnused(name)), name});
  }
  return line;
}

void RequireLength(const Line& line) {
  if (line.length == 0.0) throw InputError("length is missing: give the length of the line");
}

void RequireSolvable(const CrossSection& section, std::string_view item, double frequency) {
  if (frequency <= HighestFrequency(section)) return;
  throw InputError(
      Format("{} = {}: must be at most {}; the limits are 10 THz and a width of 32 wavelengths",
             item, Engineering(frequency, "Hz"), Engineering(HighestFrequency(section), "Hz")));
}

Card CardOf(const Line& line) {
  Card card;
  if (line.length > 0.0) card["length"].numbers = {line.length};
  if (line.fit.band > 0.0) card["fmax"].numbers = {line.fit.band};
  if (line.fit.tolerance != FitOptions().tolerance) card["tol"].numbers = {line.fit.tolerance};
  if (line.table_path.empty()) {
    AddSection(line.section, card);
  } else {
    card["table"].text = line.table_path;
  }
  return card;
}

}  // namespace sdastrip
