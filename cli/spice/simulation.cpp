#include "cli/spice/simulation.h"

#include <algorithm>
#include <array>
#include <utility>

#include "cli/child_process.h"
#include "cli/output/console.h"
#include "cli/spice/simulator_process.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kQuitMark = "sdastrip_quit";

bool Contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

template <std::size_t kCount>
bool StartsWithAny(std::string_view text, const std::array<std::string_view, kCount>& starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return text.starts_with(start); });
}

// The library has no windows, "quit" would take the results with it, and the plugin is loaded.
std::vector<std::string> LinesFor(const Deck& deck) {
  std::vector<std::string> lines{"* " + deck.title};
  Index block_start = 0;  // Zero outside a control block.
  bool quits = false;
  for (const std::string& card : deck.cards) {
    const std::string keyword = KeywordOf(card);
    const bool loads_plugin = keyword.ends_with("codemodel") && Contains(Lower(card), "sdastrip");
    if (block_start > 0 && (keyword == "plot" || loads_plugin)) continue;
    if (block_start > 0 && (keyword == "quit" || keyword == "exit")) {
      lines.push_back(Format("echo {} {}", kQuitMark, card.substr(keyword.size())));
      lines.push_back(Format("goto {}", kQuitMark));
      quits = true;
      continue;
    }
    // A jump forward works only within a loop, which is read whole before it runs.
    if (keyword == ".endc" && std::exchange(quits, false)) {
      lines.insert(lines.begin() + block_start, "repeat 1");
      lines.insert(lines.end(), {Format("label {}", kQuitMark), "end"});
    }
    lines.push_back(card);
    if (keyword == ".control" || keyword == ".endc")
      block_start = keyword == ".endc" ? 0 : std::ssize(lines);
  }
  lines.emplace_back(".end");
  return lines;
}

bool HasAnalysisCard(const Deck& deck) {
  constexpr std::array<std::string_view, 11> kAnalyses{
      ".tran", ".ac", ".op", ".dc", ".sp", ".tf", ".noise", ".pz", ".disto", ".sens", ".pss"};
  return std::any_of(deck.cards.begin(), deck.cards.end(), [&](const std::string& card) {
    return std::find(kAnalyses.begin(), kAnalyses.end(), KeywordOf(card)) != kAnalyses.end();
  });
}

void SortLine(std::string_view line, Simulation& simulation) {
  constexpr std::array<std::string_view, 10> kChatter{"Circuit:",
                                                      "Doing analysis",
                                                      "No. of Data Rows",
                                                      "Reducing trtol",
                                                      "Instance:",
                                                      "Using SPARSE",
                                                      "Using KLU",
                                                      "Note: No compatibility",
                                                      "Note: Compatibility modes",
                                                      "Reference value"};
  const bool is_alert = line.starts_with("stderr ");
  if (is_alert || line.starts_with("stdout ")) line = Trim(line.substr(7));
  if (const std::size_t start = line.find("Message: sdastrip: "); start != std::string_view::npos)
    line.remove_prefix(start + 9);
  const std::string lower = Lower(line);
  const bool is_ours = line.starts_with("sdastrip: ");
  if (line.starts_with(kQuitMark)) {
    const std::string_view status = Trim(line.substr(kQuitMark.size()));
    if (!status.empty() && status != "0")
      simulation.failure = Format("the deck quit with status {}", Printable(status));
  } else if (line.starts_with("sdastrip: model")) {
    simulation.notes.emplace_back(line.substr(10));
  } else if (line.empty() || StartsWithAny(line, kChatter) ||
             Contains(line, "cannot recover and awaits")) {
    return;
  } else if (is_alert || is_ours) {
    simulation.alerts.emplace_back(is_ours ? std::string(line) : Format("ngspice: {}", line));
    const bool is_error = lower.starts_with("error") || lower.starts_with("fatal") ||
                          line.starts_with("sdastrip: error") || lower.starts_with("netlist line");
    // The first failure is the cause of any others.
    if (simulation.failure.empty() && (is_error || Contains(lower, "simulation(s) aborted"))) {
      simulation.failure = "ngspice stopped on the error above";
      simulation.deck_is_at_fault = is_error && !Contains(line, ComputationError::kPrefix) &&
                                    !Contains(lower, "transient op failed");
    }
  } else {
    simulation.printed.append(line).append("\n");
  }
}

// ngspice lists the operating point of every transient.
std::string WithoutInitialSolution(std::string printed) {
  for (std::size_t start = printed.find("Initial Transient Solution"); start != std::string::npos;
       start = printed.find("Initial Transient Solution")) {
    printed.erase(start, printed.find('\f', start) - start);
  }
  std::erase(printed, '\f');
  return printed;
}

}  // namespace

void Simulation::Check() const {
  for (const std::string& note : notes) Note(note);
  for (const std::string& alert : alerts) Relay(alert);
  if (failure.empty()) return;
  for (const std::string& line : Words(printed, "\n")) Relay("ngspice: " + line);
  if (deck_is_at_fault) throw InputError(failure);
  throw ComputationError(failure);
}

const Analysis& Simulation::Last(std::string_view kind) const {
  const auto found =
      std::find_if(analyses.rbegin(), analyses.rend(),
                   [&](const Analysis& analysis) { return analysis.name.starts_with(kind); });
  if (found == analyses.rend()) {
    throw InputError(kind.empty() ? "the deck runs no analysis; add a card such as .tran 1p 2n"
                                  : Format("the deck runs no '{}' analysis", Printable(kind)));
  }
  return *found;
}

Simulation Simulate(const Deck& deck, const fs::path& command) {
  const ChildResult child =
      RunProgram({command, std::string(kSimulatorFlag), deck.folder,
                  HasAnalysisCard(deck) ? "run" : "", ShowsProgress() ? "progress" : ""},
                 Join(LinesFor(deck), "\n"));
  ShowProgress("");
  Simulation simulation{.cpu_seconds = child.cpu_seconds};
  // In a long run ngspice also writes its progress directly, ending in a carriage return.
  for (const std::string& line : Split(child.messages, "\r\n")) {
    SortLine(Trim(line), simulation);
    if (line.starts_with("stdout No. of Data Rows") || line.starts_with("stderr doAnalyses"))
      simulation.printed += '\f';
  }
  simulation.printed = WithoutInitialSolution(simulation.printed);
  if (child.status == 0) {
    simulation.analyses = Unpack(child.output);
  } else if (child.status > 128) {
    simulation.failure = Format("ngspice was ended by signal {}", child.status - 128);
  } else if (simulation.failure.empty()) {
    simulation.failure = "ngspice gave up on the deck";
    simulation.deck_is_at_fault = true;
  }
  return simulation;
}

}  // namespace sdastrip::cli
