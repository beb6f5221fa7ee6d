// What a user should know about a result that is given all the same.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sdastrip {

enum class Severity { kNote, kWarning };

// The codes are public: scripts test for them, and the manual has a row for each.
enum class Code {
  // The card.
  kUnitSlip,
  kRepeated,
  kUnused,
  kFlatFaces,
  kAssumed,
  // The field solution.
  kLeak,
  kHigherMode,
  kVias,
  kBasis,
  kThickMetal,
  kUnresolved,
  kSlotline,
  kGain,
  kStatic,
  kEqualSpeeds,
  // Tables.
  kTableEnd,
  kTableStart,
  kTableSparse,
  kTableQuasiStatic,
  // The transient model.
  kFit,
  kFitMissed,
  kFitConstant,
  kFitScaled,
  kFitUnfinished,
  kNotCausal,
  kAboveBand,
  // ngspice.
  kAltermod,
  kNoiseFigure,
  kNoTitle,
  kNgspice,
  // Analyses.
  kLossDropped,
  kLeftOut,
  kNoSolution,
  kSearchGap,
  kWindow,
  kColumn,
  kResampled,
  kMisfit,
  kAmbiguous,
  // Boards.
  kPlaneGap,
  kNoPlane,
  kOpenNet,
  kNotModelled,
  kDiscontinuity,
  kFastEdge,
  // Not a code: their number.
  kCount,
};

struct CodeInfo {
  Code code;
  std::string_view name;
  Severity severity;
};

std::span<const CodeInfo> AllCodes();
const CodeInfo& InfoOf(Code code);

struct Diagnostic {
  Code code;
  std::string message;
  // The parameter, layer or model that it is about, if the code alone does not say. Two diagnostics
  // with one code and subject tell of the same thing.
  std::string subject;
  // The frequency below which it does not matter, if there is one.
  double onset = 0.0;

  bool IsWarning() const { return InfoOf(code).severity == Severity::kWarning; }
  bool operator==(const Diagnostic&) const = default;
};

using Diagnostics = std::vector<Diagnostic>;

// The message, and after a warning its code in brackets.
std::string Describe(const Diagnostic& diagnostic);

// The warning that Describe gave this text for, without its subject.
std::optional<Diagnostic> ParseDescription(std::string_view text);

void Append(const Diagnostics& more, Diagnostics& diagnostics);

// The first of each code and subject.
Diagnostics FirstOfEach(const Diagnostics& diagnostics);

}  // namespace sdastrip
