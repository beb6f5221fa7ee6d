#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "sda/base/text.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

TEST(PluginFile, ExportsItsFiveEntryPointsAndNeedsOnlyTheRunTime) {
  const Workspace workspace;
  EXPECT_THAT(
      Words(workspace.Shell("nm -D --defined-only -j \"$(sdastrip plugin-path)\"").output),
      testing::UnorderedElementsAre("CMdevNum", "CMdevs", "CMudnNum", "CMudns", "CMgetCoreItfPtr"));
  const std::vector<std::string> needed = Words(
      workspace.Shell("objdump -p \"$(sdastrip plugin-path)\" | awk '/NEEDED/ {print $2}'").output);
  EXPECT_THAT(needed, testing::Contains("libc.so.6"));
  EXPECT_THAT(needed, testing::Each(testing::MatchesRegex(
                          "(lib(c|m|stdc\\+\\+|gcc_s|[a-z]+san)|ld-linux-x86-64)\\.so.*")));
}

// Each host is the real ngspice with another version written into a copy of it.
cli::ChildResult RunWithVersion(const std::string& version) {
  const Workspace workspace;
  workspace.Write("patch.py", R"py(
import shutil, subprocess, sys, re
program = shutil.which("ngspice")
real = re.search(rb"ngspice-(\d+)", subprocess.run([program, "-v"], capture_output=True).stdout)[1]
open("ngspice", "wb").write(open(program, "rb").read().replace(b"\0" + real + b"\0", b"\0" + sys.argv[1].encode() + b"\0"))
)py");
  workspace.Write(".spiceinit", Format("codemodel '{}'\n", Plugin().string()));
  return workspace.Shell(
      Format("python3 patch.py {}; chmod +x ngspice; ./ngspice -b -r out.raw '{}'", version,
             SourcePath("examples/gaas_pair.cir").string()));
}

TEST(UnknownHost, AnUnsupportedReleaseIsRefusedByName) {
  const cli::ChildResult run = RunWithVersion("52");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.messages, HasSubstr("this is ngspice 52; releases 39 to 46 are supported"));
}

TEST(UnknownHost, ALayoutThatDoesNotMatchTheVersionIsRefused) {
  const cli::ChildResult run = RunWithVersion("41");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.messages, HasSubstr("is not laid out like that release"));
}

TEST(UnknownHost, AnotherProgramGetsNoDevices) {
  const cli::ChildResult run = Workspace().Shell(
      "python3 -c 'import ctypes, sys; count = ctypes.CDLL(sys.argv[1]).CMdevNum; count.restype = "
      "ctypes.POINTER(ctypes.c_int); print(count()[0])' "
      "\"$(sdastrip plugin-path)\"");
  EXPECT_EQ(run.output, "0\n");
  EXPECT_THAT(run.messages, HasSubstr("not an ngspice that can be recognised"));
}

}  // namespace
}  // namespace sdastrip::test
