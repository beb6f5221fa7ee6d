// BOARD and --stackup on the command line.
#pragma once

#include <functional>

#include "cli/arguments.h"
#include "models/formats/kicad_board.h"

namespace sdastrip::cli {

Option StackUpOption();

// Calls `read` with the file's text. An InputError gains the file's name.
void ReadBoardFile(const std::string& path, const std::function<void(std::string_view)>& read);

// The plies that --stackup names; empty without it.
std::vector<Ply> GivenStackUp(const Arguments& arguments);

}  // namespace sdastrip::cli
