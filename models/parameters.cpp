#include "models/parameters.h"

#include <array>
#include <utility>

#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip {
namespace {

using enum ParameterType;
using enum Quantity;

// clang-format off
constexpr std::array kParameters = std::to_array<Parameter>({
    {"length", kNumber, kLength, 1e-9, 1e3, false, "required", "line length"},
    {"w", kList, kLength, 1e-9, 1.0, false, "required", "strip widths, left to right"},
    {"s", kList, kLength, 1e-9, 10.0, false, "", "gaps, edge to edge; one gap serves for all"},
    {"n", kCount, kRatio, 1, kMostStrips, false, "", "repeat a single w this many times"},
    {"h", kList, kLength, 1e-10, 10.0, true, "", "heights of the layers below, from the strips down"},
    {"er", kList, kRatio, 1.0, 1e4, false, "", "their relative permittivities"},
    {"tand", kList, kRatio, 0.0, 1.0, false, "0", "their loss tangents"},
    {"mur", kList, kRatio, 1.0, 1e3, false, "1", "their relative permeabilities"},
    {"h_above", kList, kLength, 1e-10, 10.0, true, "none", "heights of the layers above, from the strips' base up"},
    {"er_above", kList, kRatio, 1.0, 1e4, false, "", "their relative permittivities"},
    {"tand_above", kList, kRatio, 0.0, 1.0, false, "0", "their loss tangents"},
    {"mur_above", kList, kRatio, 1.0, 1e3, false, "1", "their relative permeabilities"},
    {"ground", kFlag, kRatio, 0, 1, false, "true", "metal after the last layer below"},
    {"cover", kFlag, kRatio, 0, 1, false, "false", "metal after the last layer above"},
    {"er_open_below", kNumber, kRatio, 1.0, 1e4, false, "1", "half-space below, without a ground"},
    {"er_open_above", kNumber, kRatio, 1.0, 1e4, false, "1", "half-space above, without a cover"},
    {"box", kNumber, kLength, 1e-9, 10.0, true, "open", "distance between side walls"},
    {"offset", kNumber, kLength, -5.0, 5.0, false, "0", "shift of the strips from the middle of the box"},
    {"stitched", kFlag, kRatio, 0, 1, false, "true between planes with no air, and for backed cpw", "vias near the line tie the planes together"},
    {"kind", kText, kRatio, 0, 0, false, "strips", "strips, cpw (w centre strip, s slot) or slot (s slot)"},
    {"t", kNumber, kLength, 1e-12, 0.1, true, "0", "metal thickness"},
    {"w_top", kList, kLength, 1e-9, 1.0, false, "w", "top widths of etched strips"},
    {"rho", kNumber, kResistivity, 1e-12, 1e-2, true, "1.724e-8 if t > 0, else 0", "resistivity of all metal; 0 is perfect"},
    {"rough", kNumber, kLength, 0.0, 1e-4, false, "smooth", "RMS roughness, after Hammerstad"},
    {"huray_radius", kNumber, kLength, 0.0, 1e-4, false, "smooth", "radius of Huray's spheres"},
    {"huray_ratio", kNumber, kRatio, 0.0, 50.0, false, "", "their area over the flat area"},
    {"mask", kNumber, kLength, 1e-10, 1.0, true, "none", "thickness of a coating that follows the strips' outline"},
    {"er_mask", kNumber, kRatio, 1.0, 1e4, false, "required with mask", "its relative permittivity"},
    {"tand_mask", kNumber, kRatio, 0.0, 1.0, false, "0", "its loss tangent"},
    {"causal", kFlag, kRatio, 0, 1, false, "true", "Djordjevic-Sarkar dielectrics; false holds er and tand constant"},
    {"fref", kNumber, kFrequency, 1e-3, 1e12, false, "1 GHz", "frequency at which er and tand are given"},
    {"dispersion", kFlag, kRatio, 0, 1, false, "true", "false gives the quasi-static line"},
    {"fmax", kNumber, kFrequency, 1e-3, 1e13, false, "chosen and reported", "band of the transient fit"},
    {"tol", kNumber, kRatio, 1e-6, 0.1, false, "1e-3", "error that the transient fit aims at"},
    {"table", kText, kRatio, 0, 0, false, "", "a stored table, in place of the cross-section"},
});

// What other tools call them.
constexpr std::array kSynonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"l", "length"}, {"len", "length"}, {"width", "w"}, {"gap", "s"}, {"space", "s"},
    {"spacing", "s"}, {"height", "h"}, {"eps", "er"}, {"epsr", "er"}, {"epsilon", "er"},
    {"dk", "er"}, {"df", "tand"}, {"tandelta", "tand"}, {"thickness", "t"}, {"resistivity", "rho"},
    {"roughness", "rough"}, {"file", "table"}, {"tolerance", "tol"},
});
// clang-format on

}  // namespace

std::span<const Parameter> Parameters() { return kParameters; }

const Parameter& FindParameter(std::string_view name) {
  for (const Parameter& parameter : kParameters) {
    if (parameter.name == name) return parameter;
  }
  std::vector<std::string> names;
  names.reserve(kParameters.size());
  for (const Parameter& parameter : kParameters) names.emplace_back(parameter.name);
  std::string suggestion = ClosestWord(name, names);
  for (const auto& [synonym, meant] : kSynonyms) {
    if (synonym == name) suggestion = meant;
  }
  throw InputError(Format("unknown parameter '{}'; {}", Printable(name),
                          suggestion.empty() ? "the parameters are " + Join(names, ", ")
                                             : Format("did you mean '{}'?", suggestion)));
}

std::string_view UnitOf(Quantity quantity) {
  constexpr std::array<std::string_view, 7> kUnits{"", "m", "Hz", "s", "ohm m", "V", "ohm"};
  return kUnits[static_cast<int>(quantity)];
}

std::string DescribeRange(const Parameter& parameter) {
  if (parameter.type == kFlag) return "true or false";
  if (parameter.type == kText) return "text";
  const std::string_view unit = UnitOf(parameter.quantity);
  return Format("{}{} to {}", parameter.may_be_zero ? "0, or " : "",
                Engineering(parameter.lowest, unit), Engineering(parameter.highest, unit));
}

}  // namespace sdastrip
