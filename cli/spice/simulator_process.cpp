#include "cli/spice/simulator_process.h"

#include <fcntl.h>
#include <unistd.h>

#include "cli/child_process.h"
#include "cli/spice/library.h"
#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {

std::filesystem::path PluginPath() {
  std::filesystem::path path = (std::filesystem::read_symlink("/proc/self/exe").parent_path() /
                                "../lib/sdastrip/sdastrip.cm")
                                   .lexically_normal();
  if (!std::filesystem::exists(path))
    throw ComputationError(Format("the plugin is missing from '{}'", path.string()));
  return path;
}

int SimulatorMain(const std::vector<std::string>& arguments) {
  const auto say = [](std::string_view line) {
    WriteToDescriptor(STDERR_FILENO, Format("{}\n", line));
  };
  const int results = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  try {
    const bool shows_progress = arguments.at(2) == "progress";
    bool listening = false;
    bool has_run = false;
    NgspiceLibrary ngspice([&](std::string_view line) {
      has_run = has_run || line.starts_with("stdout Doing analysis");
      if (line.starts_with("status ")) {
        if (shows_progress)
          WriteToDescriptor(kParentMessages, Format("\r\x1b[K{}", line.substr(7)));
      } else if (listening || line.find("sdastrip") != std::string_view::npos) {
        say(line);
      }
    });
    ngspice.SetInputFolder(arguments[0]);
    listening = true;
    // By way of a descriptor, so that no character of the path means anything to ngspice.
    ngspice.Command(
        Format("codemodel /proc/self/fd/{}", open(PluginPath().c_str(), O_RDONLY | O_CLOEXEC)));
    ngspice.LoadCircuit(Split(ReadTextFile("/proc/self/fd/0"), "\n"));
    if (!has_run && arguments[1] == "run") ngspice.Command("run");
    for (const Analysis& analysis : ngspice.Analyses()) WriteToDescriptor(results, Pack(analysis));
    return ngspice.HasGivenUp() ? 1 : 0;
  } catch (const std::exception& error) {
    say(Format("stderr sdastrip: error: {}", error.what()));
    return 1;
  }
}

}  // namespace sdastrip::cli
