// The command as the child process of one simulation. It is started afresh, because a mere fork of
// a process with threads may inherit a lock that is never released.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sdastrip::cli {

inline constexpr std::string_view kSimulatorFlag = "--as-simulator";

// Where sdastrip.cm is, beside this executable. Throws ComputationError if it is missing.
std::filesystem::path PluginPath();

// `arguments` follow the flag: the deck's folder, then "run" and "progress" or empty words. The
// netlist comes on standard input; packed analyses go to standard output, and ngspice's lines to
// standard error.
int SimulatorMain(const std::vector<std::string>& arguments);

}  // namespace sdastrip::cli
