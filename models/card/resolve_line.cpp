// From the parameters as given to a checked line.
#include <algorithm>
#include <array>
#include <cmath>

#include "models/card/card.h"
#include "models/card/card_json.h"
#include "models/card/matrix_reader.h"
#include "models/card/section_reader.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/line_solver.h"

namespace sdastrip {
namespace {

std::string_view WhyUnused(std::string_view name) {
  if (name == "s") return "with one strip";
  if (name == "w" || name == "n") return "for this kind";
  if (name == "offset") return "without a box";
  if (name == "stitched") return "without two planes that vias could tie together";
  if (name == "w_top") return "without a thickness t";
  if (name == "fz") return "on a conducting layer";
  if (name == "causal") return "without a loss tangent";
  if (name == "fref") return "without a causal loss tangent";
  if (name.starts_with("er_open")) return "behind metal";
  if (name.ends_with("_mask")) return "without a mask";
  if (name == "rough_model") return "without an RMS roughness on resistive metal";
  if (name.starts_with("rough") || name.starts_with("huray")) return "on perfect metal";
  if (name.starts_with("t_")) return "without that plane, a thickness t and resistive metal";
  return "on this line";
}

void WarnOfUnitSlips(const Card& card, const CardReader& reader, bool has_section,
                     Diagnostics& diagnostics) {
  struct Plausible {
    std::string_view name;
    double largest;
  };
  // Beyond any board or package, and below the same size written in mm or um without its suffix.
  constexpr std::array kPlausible = std::to_array<Plausible>({{"w", 0.05},
                                                              {"w_top", 0.05},
                                                              {"s", 0.1},
                                                              {"h", 0.05},
                                                              {"h_above", 0.1},
                                                              {"x", 0.1},
                                                              {"y", 0.05},
                                                              {"t", 9e-4},
                                                              {"thickness", 9e-4},
                                                              {"t_ground", 0.01},
                                                              {"t_cover", 0.01},
                                                              {"mask", 0.01},
                                                              {"length", 9.0}});
  for (const Plausible& plausible : kPlausible) {
    const auto entry = card.find(plausible.name);
    // Without a cross-section, the line may be a cable.
    if (entry == card.end() || !has_section) continue;
    const std::vector<double>& numbers = entry->second.numbers;
    if (std::any_of(numbers.begin(), numbers.end(),
                    [&](double number) { return std::abs(number) > plausible.largest; })) {
      diagnostics.push_back(
          {Code::kUnitSlip,
           Format(
               "{} is unusually large; lengths are in metres, so 0.6 mm is 0.6m and 35 um is 35u",
               reader.Quote(plausible.name)),
           std::string(plausible.name)});
    }
  }
  constexpr double kLowestPlausibleFrequency = 1e4;
  for (const std::string_view name : {"fmax", "fref", "fz"}) {
    const auto entry = card.find(name);
    if (entry != card.end() && entry->second.numbers.front() > 0.0 &&
        entry->second.numbers.front() < kLowestPlausibleFrequency) {
      diagnostics.push_back(
          {Code::kUnitSlip,
           Format("{} is unusually low; on a card M is milli, so 100 MHz is 100meg",
                  reader.Quote(name)),
           std::string(name)});
    }
  }
}

}  // namespace

LineSpec ResolveLine(const Card& card, const std::filesystem::path& folder,
                     Diagnostics& diagnostics) {
  CardReader reader(card);
  const double length = reader.Number("length", 0.0);
  const FitOptions fit{reader.Number("fmax", 0.0), reader.Number("tol", FitOptions().tolerance)};
  const std::string table_path = reader.Text("table", "");
  const auto completed = [&](LineSpec line) {
    line.length = length;
    line.fit = fit;
    WarnOfUnitSlips(card, reader, line.section.has_value(), diagnostics);
    return line;
  };
  if (reader.Has("table")) {
    if (table_path.empty()) reader.Reject("table", "must name a file");
    for (const std::string& name : reader.Unread()) {
      reader.Reject(
          name, "a table holds its own cross-section; give only length, fmax and tol beside it");
    }
    LineSpec line = SpecOfTable(LoadTable(table_path, folder));
    line.table_file = std::filesystem::absolute(FindTable(table_path, folder)).string();
    return completed(std::move(line));
  }
  if (const std::optional<MatrixLine> matrices = ReadMatrixLine(reader, length)) {
    for (const std::string& name : reader.Unread())
      diagnostics.push_back(
          {Code::kUnused, reader.Quote(name) + " has no effect without a loss", name});
    return completed(SpecOfMatrices(*matrices));
  }
  WarnOfUnitSlips(card, reader, true, diagnostics);
  LineSpec line{CrossSection(ReadSection(reader)), length, fit};
  RequireSolvable(*line.section, "fmax", line.fit.band);
  if (!HasConductingLayer(*line.section)) line.impedance_frequency = reader.Number("fz", 0.0);
  Append(SectionDiagnostics(*line.section), diagnostics);
  if (line.IsSlotline() && !reader.Has("ground")) {
    diagnostics.push_back({Code::kAssumed,
                           "ground is not given, so a plane lies under the slot, and the line "
                           "leaks; for the usual slotline set ground=false",
                           "ground"});
  }
  for (const std::string& name : reader.Unread()) {
    diagnostics.push_back(
        {Code::kUnused, Format("{} has no effect {}", reader.Quote(name), WhyUnused(name)), name});
  }
  return line;
}

}  // namespace sdastrip
