#include "cli/spice/ngspice_messages.h"

#include <algorithm>
#include <array>

#include "cli/spice/simulator_process.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip::cli {
namespace {

bool Contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

template <std::size_t kCount>
bool StartsWithAny(std::string_view text, const std::array<std::string_view, kCount>& starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return text.starts_with(start); });
}

// The plugin has no error code of its own to return, and ngspice's text for the nearest misleads.
bool IsEchoOfOurError(std::string_view line, const Simulation& simulation) {
  return Contains(line, "no such parameter on this device") && !simulation.alerts.empty() &&
         simulation.alerts.back().starts_with("sdastrip: error");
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
  const bool is_alert = line.starts_with("stderr ") || line.ends_with("failed!");
  if (line.starts_with("stderr ") || line.starts_with("stdout ")) line = Trim(line.substr(7));
  if (const std::size_t start = line.find("Message: sdastrip: "); start != std::string_view::npos)
    line.remove_prefix(start + 9);
  const std::string lower = Lower(line);
  const bool is_ours = line.starts_with("sdastrip: ");
  if (line.starts_with(kQuitMark)) {
    const std::string_view status = Trim(line.substr(kQuitMark.size()));
    if (!status.empty() && status != "0" && status != "noask")
      simulation.failure = Format("the deck quit with status {}", Printable(status));
  } else if (line.starts_with("sdastrip: model")) {
    simulation.notes.emplace_back(line.substr(10));
  } else if (line.empty() || StartsWithAny(line, kChatter) ||
             Contains(line, "cannot recover and awaits") || IsEchoOfOurError(line, simulation)) {
    return;
  } else if (is_alert || is_ours) {
    simulation.alerts.emplace_back(is_ours ? std::string(line) : Format("ngspice: {}", line));
    if (Contains(line, "Array parameter expected"))
      simulation.alerts.emplace_back(
          "sdastrip: on a card, a list needs brackets even for one value, as in w=[0.2m]");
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

void SortMessages(std::string_view messages, Simulation& simulation) {
  // In a long run ngspice also writes its progress directly, ending in a carriage return.
  for (const std::string& line : Split(messages, "\r\n")) {
    SortLine(Trim(line), simulation);
    if (line.starts_with("stdout No. of Data Rows") || line.starts_with("stderr doAnalyses"))
      simulation.printed += '\f';
  }
  simulation.printed = WithoutInitialSolution(simulation.printed);
}

}  // namespace sdastrip::cli
