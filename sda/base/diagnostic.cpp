#include "sda/base/diagnostic.h"

#include <algorithm>
#include <array>
#include <functional>
#include <set>

namespace sdastrip {
namespace {

constexpr std::array kCodes = std::to_array<CodeInfo>({
    {Code::kUnitSlip, "unit_slip", Severity::kWarning},
    {Code::kRepeated, "repeated", Severity::kWarning},
    {Code::kUnused, "unused", Severity::kWarning},
    {Code::kFlatFaces, "flat_faces", Severity::kWarning},
    {Code::kAssumed, "assumed", Severity::kWarning},
    {Code::kLeak, "leak", Severity::kWarning},
    {Code::kHigherMode, "higher_mode", Severity::kWarning},
    {Code::kVias, "vias", Severity::kWarning},
    {Code::kBasis, "basis", Severity::kWarning},
    {Code::kThickMetal, "thick_metal", Severity::kWarning},
    {Code::kUnresolved, "unresolved", Severity::kWarning},
    {Code::kSlotline, "slotline", Severity::kWarning},
    {Code::kGain, "gain", Severity::kWarning},
    {Code::kStatic, "static", Severity::kNote},
    {Code::kEqualSpeeds, "equal_speeds", Severity::kNote},
    {Code::kTableEnd, "table_end", Severity::kWarning},
    {Code::kTableStart, "table_start", Severity::kWarning},
    {Code::kTableSparse, "table_sparse", Severity::kWarning},
    {Code::kTableQuasiStatic, "table_quasi_static", Severity::kWarning},
    {Code::kFit, "fit", Severity::kNote},
    {Code::kFitMissed, "fit_missed", Severity::kWarning},
    {Code::kFitConstant, "fit_constant", Severity::kWarning},
    {Code::kFitScaled, "fit_scaled", Severity::kWarning},
    {Code::kFitUnfinished, "fit_unfinished", Severity::kWarning},
    {Code::kNotCausal, "not_causal", Severity::kWarning},
    {Code::kAboveBand, "above_band", Severity::kWarning},
    {Code::kAltermod, "altermod", Severity::kWarning},
    {Code::kNoiseFigure, "noise_figure", Severity::kWarning},
    {Code::kNoTitle, "no_title", Severity::kWarning},
    {Code::kNgspice, "ngspice", Severity::kWarning},
    {Code::kLossDropped, "loss_dropped", Severity::kWarning},
    {Code::kLeftOut, "left_out", Severity::kWarning},
    {Code::kNoSolution, "no_solution", Severity::kWarning},
    {Code::kSearchGap, "search_gap", Severity::kWarning},
    {Code::kWindow, "window", Severity::kWarning},
    {Code::kColumn, "column", Severity::kNote},
    {Code::kResampled, "resampled", Severity::kWarning},
    {Code::kMisfit, "misfit", Severity::kWarning},
    {Code::kAmbiguous, "ambiguous", Severity::kWarning},
    {Code::kPlaneGap, "plane_gap", Severity::kWarning},
    {Code::kNoPlane, "no_plane", Severity::kWarning},
    {Code::kOpenNet, "open_net", Severity::kWarning},
    {Code::kNotModelled, "not_modelled", Severity::kWarning},
    {Code::kDiscontinuity, "discontinuity", Severity::kWarning},
    {Code::kFastEdge, "fast_edge", Severity::kWarning},
});
static_assert(kCodes.size() == static_cast<std::size_t>(Code::kCount) &&
                  std::ranges::adjacent_find(kCodes, std::greater_equal(), &CodeInfo::code) ==
                      kCodes.end(),
              "each code needs a row, in the order of the enumeration");

}  // namespace

std::span<const CodeInfo> AllCodes() { return kCodes; }

const CodeInfo& InfoOf(Code code) { return kCodes.at(static_cast<std::size_t>(code)); }

std::string Describe(const Diagnostic& diagnostic) {
  if (!diagnostic.IsWarning()) return diagnostic.message;
  return diagnostic.message + " [" + std::string(InfoOf(diagnostic.code).name) + "]";
}

std::optional<Diagnostic> ParseDescription(std::string_view text) {
  const std::size_t start = text.rfind(" [");
  for (const CodeInfo& info : kCodes) {
    if (start != std::string_view::npos &&
        text.substr(start + 2).starts_with(std::string(info.name) + "]"))
      return Diagnostic{info.code, std::string(text.substr(0, start))};
  }
  return std::nullopt;
}

void Append(const Diagnostics& more, Diagnostics& diagnostics) {
  diagnostics.insert(diagnostics.end(), more.begin(), more.end());
}

Diagnostics FirstOfEach(const Diagnostics& diagnostics) {
  std::set<std::pair<Code, std::string>> seen;
  Diagnostics firsts;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (seen.emplace(diagnostic.code, diagnostic.subject).second) firsts.push_back(diagnostic);
  }
  return firsts;
}

}  // namespace sdastrip
