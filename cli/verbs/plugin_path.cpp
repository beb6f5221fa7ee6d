#include "cli/installation.h"
#include "cli/output/report.h"
#include "cli/verbs/verbs.h"

namespace sdastrip::cli {
namespace {

ExitStatus PrintPluginPath(const Arguments& arguments) {
  Deliver(arguments, PluginPath().generic_string() + "\n");
  return ExitStatus::kDone;
}

}  // namespace

Verb PluginPathVerb() {
  return {"", "plugin-path",  "print where sdastrip.cm is, for 'codemodel' in .spiceinit", "",
          {}, PrintPluginPath};
}

}  // namespace sdastrip::cli
