#include "cli/board_input.h"

#include "models/card/usual_stack_ups.h"
#include "models/formats/text_file.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip::cli {

Option StackUpOption() {
  return {"stackup", "NAME|BOARD",
          "in place of the board's own: another board's, or " + Join(FactoryBuildNames(), ", ")};
}

void ReadBoardFile(const std::string& path, const std::function<void(std::string_view)>& read) {
  const std::string text = ReadTextFile(path);
  try {
    read(text);
  } catch (const InputError& error) {
    throw InputError(Format("'{}': {}", Printable(path), error.what()));
  }
}

std::vector<Ply> GivenStackUp(const Arguments& arguments) {
  if (!arguments.Has("stackup")) return {};
  const std::string name = arguments.Text("stackup");
  std::vector<Ply> plies = FactoryBuild(name);
  if (!plies.empty()) return plies;
  std::error_code ignored;
  if (!std::filesystem::exists(name, ignored)) {
    throw InputError(Format("--stackup = '{}': must be a board's file, or one of {}",
                            Printable(name), Join(FactoryBuildNames(), ", ")));
  }
  ReadBoardFile(name, [&](std::string_view text) { plies = ParseKicadLayers(text).plies; });
  if (plies.empty())
    throw InputError(Format("--stackup = '{}': that board has no stack-up", Printable(name)));
  return plies;
}

}  // namespace sdastrip::cli
