#include "cli/output/console.h"

#include <unistd.h>

#include <atomic>
#include <iostream>
#include <mutex>
#include <set>

#include "sda/format.h"
#include "sda/parallel.h"

namespace sdastrip::cli {
namespace {

constexpr std::size_t kMostWarnings = 20;

struct Console {
  std::mutex mutex;
  bool quiet = false;
  std::set<std::string, std::less<>> shown;
  std::size_t warnings = 0;
};

Console& TheConsole() {
  static Console console;
  return console;
}

void Show(std::string line, bool is_warning) {
  Console& console = TheConsole();
  const std::lock_guard<std::mutex> lock(console.mutex);
  if (!console.shown.insert(line).second) return;
  if (is_warning && ++console.warnings > kMostWarnings) {
    if (console.warnings > kMostWarnings + 1) return;
    line = "sdastrip: warning: there are more warnings; run fewer points to see them";
  }
  ShowProgress("");
  std::cerr << line << '\n';
}

}  // namespace

void SetQuiet(bool quiet) { TheConsole().quiet = quiet; }

void Note(std::string_view text) {
  if (!TheConsole().quiet) Show(Format("sdastrip: {}", text), false);
}

void Warn(std::string_view text) { Show(Format("sdastrip: warning: {}", text), true); }

void Warn(const Warnings& warnings) {
  for (const std::string& warning : warnings) Warn(warning);
}

void Relay(std::string_view line) { Show(std::string(line), false); }

bool ShowsProgress() { return !TheConsole().quiet && isatty(STDERR_FILENO) != 0; }

void ShowProgress(std::string_view text) {
  if (!ShowsProgress()) return;
  const std::string line = Format("\r\x1b[K{}", text);
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.data(), line.size());
}

void ForEachWithProgress(Index count, int threads, const std::function<void(Index)>& task) {
  std::atomic<Index> done = 0;
  ParallelFor(count, threads, [&](Index index) {
    task(index);
    const Index now = ++done;
    if (count > 1 && now * 100 / count != (now - 1) * 100 / count)
      ShowProgress(now < count ? Format("{} of {}", now, count) : "");
  });
}

}  // namespace sdastrip::cli
