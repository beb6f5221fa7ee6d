// The command as the child process of one simulation. It is started afresh, because a mere fork of
// a process with threads may inherit a lock that is never released.
#pragma once

#include <string>
#include <vector>

namespace sdastrip::cli {

inline constexpr std::string_view kSimulatorFlag = "--as-simulator";

// "quit" would take the results with it. A deck prints this word and its exit status in its place,
// and then ends the session by a command that fails.
inline constexpr std::string_view kQuitMark = "sdastrip_quit";
inline constexpr std::string_view kEndingCommand = "source /dev/null/none";

// `arguments` follow the flag: the netlist, the deck's own folder, the kinds of its analysis cards,
// commands to follow the run on lines of their own, and options among "progress" and "record".
// Packed analyses go to standard output, and ngspice's lines to standard error.
[[noreturn]] void SimulatorMain(const std::vector<std::string>& arguments);

}  // namespace sdastrip::cli
