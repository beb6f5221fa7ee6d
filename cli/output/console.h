// Messages and progress, on standard error. All may be called from several threads.
#pragma once

#include <functional>
#include <string_view>

#include "models/line.h"

namespace sdastrip::cli {

// Silences notes and progress. Warnings and errors are always shown.
void SetQuiet(bool quiet);

void Note(std::string_view text);

// A warning is shown once, and a flood of them is cut short.
void Warn(std::string_view text);
void Warn(const Warnings& warnings);

// A line as it stands, such as one from ngspice. Repeats are dropped.
void Relay(std::string_view line);

// Only on a terminal. Empty text clears it.
bool ShowsProgress();
void ShowProgress(std::string_view text);

// ParallelFor that shows its progress.
void ForEachWithProgress(Index count, int threads, const std::function<void(Index)>& task);

}  // namespace sdastrip::cli
