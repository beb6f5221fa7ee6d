// Runs a deck through libngspice with the plugin loaded. Each run has a process of its own, since
// the library can be neither reset nor shared between threads, and may crash on a bad deck.
#pragma once

#include "cli/spice/deck.h"
#include "cli/spice/results.h"

namespace sdastrip::cli {

struct Simulation {
  std::vector<Analysis> analyses;
  std::string printed;              // What the deck's print, echo and meas commands wrote.
  std::vector<std::string> notes;   // The plugin's.
  std::vector<std::string> alerts;  // Warnings and errors, the plugin's and ngspice's.
  std::string failure;              // Empty if all went well.
  bool deck_is_at_fault = false;
  double cpu_seconds = 0.0;

  // Shows the notes and alerts, then throws InputError or ComputationError if the run failed.
  void Check() const;

  // The last analysis whose name starts with `kind`. Throws InputError if there is none.
  const Analysis& Last(std::string_view kind) const;
};

// `command` is the sdastrip program.
Simulation Simulate(Deck deck, const std::filesystem::path& command = "/proc/self/exe");

}  // namespace sdastrip::cli
