// ngspice's shared library, in this process. It is opened at run time, so that the verbs which do
// not simulate start quickly.
#pragma once

#include <functional>

#include "cli/spice/results.h"

namespace sdastrip::cli {

// The library's state is global, so there may be one of these in a process.
class NgspiceLibrary {
 public:
  struct Listeners {
    // Gets each line that ngspice prints, with "stdout " or "stderr " in front. It must not call
    // the library, which holds a lock meanwhile.
    std::function<void(std::string_view)> on_line;
    // These may be empty. The first gets texts such as "Source Deck" and "tran: 12.5%".
    std::function<void(std::string_view)> on_status;
    std::function<void(int status, bool has_quit)> on_exit;
  };

  // Throws ComputationError if the library is not installed.
  explicit NgspiceLibrary(Listeners listeners);
  NgspiceLibrary(const NgspiceLibrary&) = delete;
  NgspiceLibrary& operator=(const NgspiceLibrary&) = delete;
  ~NgspiceLibrary() = default;

  void Command(std::string command);
  void LoadCircuit(std::vector<std::string> lines);
  // Where code models look for their files.
  void SetInputFolder(const std::string& folder);

  // From now on, results are copied as they come, so that they outlast a "destroy".
  void RecordEverything() { records_everything_ = true; }

  // ngspice has met an error that it cannot recover from, or has quit.
  bool HasGivenUp() const { return has_given_up_; }
  bool IsRunningInBackground() const;

  // Whether an analysis of this kind, such as "tran", has been started.
  bool HasBegun(std::string_view kind) const;

  // Those with data, oldest first; before them, any that were recorded and then destroyed.
  std::vector<Analysis> Analyses() const;

 private:
  struct Callbacks;

  template <class Function>
  Function* Symbol(const char* name) const;
  Analysis ReadAnalysis(std::string name) const;

  void* handle_;
  Listeners listeners_;
  bool has_given_up_ = false;
  bool records_everything_ = false;
  // The last analysis of each name. A signal that is not recorded has no values.
  std::vector<Analysis> recordings_;
  std::vector<int> recorded_signals_;  // Of the analysis under way.
};

}  // namespace sdastrip::cli
