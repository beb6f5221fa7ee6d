// ngspice's shared library, in this process. It is opened at run time, so that the verbs which do
// not simulate start quickly.
#pragma once

#include <functional>

#include "cli/spice/results.h"

namespace sdastrip::cli {

// The library's state is global, so there may be one of these in a process.
class NgspiceLibrary {
 public:
  // Gets each line that ngspice prints, with "stdout ", "stderr " or "status " in front.
  using Listener = std::function<void(std::string_view)>;

  // Throws ComputationError if the library is not installed.
  explicit NgspiceLibrary(Listener listener);
  NgspiceLibrary(const NgspiceLibrary&) = delete;
  NgspiceLibrary& operator=(const NgspiceLibrary&) = delete;
  ~NgspiceLibrary() = default;

  void Command(std::string command);
  void LoadCircuit(std::vector<std::string> lines);
  // Where code models look for their files.
  void SetInputFolder(const std::string& folder);

  // ngspice has met an error that it cannot recover from.
  bool HasGivenUp() const { return has_given_up_; }
  bool IsRunningInBackground() const;

  // Those with data, oldest first.
  std::vector<Analysis> Analyses() const;

 private:
  template <class Function>
  Function* Symbol(const char* name) const;
  Analysis ReadAnalysis(std::string name) const;

  void* handle_;
  Listener listener_;
  bool has_given_up_ = false;
};

}  // namespace sdastrip::cli
