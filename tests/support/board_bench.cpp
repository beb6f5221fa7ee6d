#include "tests/support/board_bench.h"

#include "sda/base/format.h"

namespace sdastrip::test {

Json ScanOf(const std::string& board, const std::string& options, int status) {
  const Workspace workspace;
  workspace.Write("a.kicad_pcb", board);
  return workspace.Ask("board scan a.kicad_pcb " + options, status);
}

const Json& EntryOf(const Json& list, const std::string& name) {
  for (const Json& entry : list) {
    if (entry.front() == name) return entry;
  }
  throw std::runtime_error(name + " is not in " + list.dump());
}

std::vector<std::string> WarningsOf(const Json& answer, const std::string& code) {
  std::vector<std::string> messages;
  for (const Json& warning : answer["warnings"]) {
    if (warning["code"] == code) messages.push_back(warning["message"]);
  }
  return messages;
}

std::string RampAndAnalysis(double rise, double stop) {
  return Format("V1 source 0 pwl(0 0 10p 0 {} 2)\n.tran {} {}\n", 10e-12 + rise, rise / 100.0,
                stop);
}

std::string ExtractedCards(const std::string& board, const std::string& options) {
  const Workspace workspace;
  workspace.Write("a.kicad_pcb", board);
  const Json answer = workspace.Ask("board extract a.kicad_pcb -o a.lib " + options);
  std::string instance = "X1";
  for (const Json& pin : answer["pins"])
    instance += " " + (pin["name"] == "ref" ? "0" : pin["name"].get<std::string>());
  return workspace.Read("a.lib") + instance + " board\n";
}

}  // namespace sdastrip::test
