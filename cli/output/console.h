// Messages and progress, on standard error. All may be called from several threads.
#pragma once

#include <functional>
#include <string_view>

#include "sda/base/diagnostic.h"
#include "sda/base/numbers.h"

namespace sdastrip::cli {

// Silences notes and progress. Warnings and errors are always shown.
void SetQuiet(bool quiet);

void Note(std::string_view text);

// Each is shown once, and a flood of warnings with one code is cut short.
void Show(const Diagnostics& diagnostics);

// All different warnings so far, by code and then by message, whichever thread gave them.
Diagnostics WarningsSoFar();

// Shows its diagnostics when it goes out of scope, so that an error does not lose them.
struct ShownOnExit {
  ShownOnExit() = default;
  ShownOnExit(const ShownOnExit&) = delete;
  ShownOnExit& operator=(const ShownOnExit&) = delete;
  ~ShownOnExit() { Show(diagnostics); }

  Diagnostics diagnostics;
};

// A line as it stands, such as one from ngspice. Repeats are dropped. If it is a warning of the
// plugin or of ngspice, it counts among WarningsSoFar.
void Relay(std::string_view line);

// Only on a terminal. Empty text clears it.
bool ShowsProgress();
void ShowProgress(std::string_view text);

// ParallelFor that shows its progress, as "`work` 3 of 10".
void ForEachWithProgress(Index count, int threads, const std::function<void(Index)>& task,
                         std::string_view work = "");

}  // namespace sdastrip::cli
