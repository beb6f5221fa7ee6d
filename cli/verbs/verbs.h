// The command's verbs, one to a file.
#pragma once

#include "cli/arguments.h"

namespace sdastrip::cli {

Verb RunVerb();
Verb PluginPathVerb();
Verb SolveVerb();

}  // namespace sdastrip::cli
