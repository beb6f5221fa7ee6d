#include <gmock/gmock.h>

#include "sda/base/text.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

TEST(PluginFile, ExportsItsFiveEntryPointsAndNeedsOnlyTheRunTime) {
  const Workspace workspace;
  EXPECT_THAT(
      Words(workspace.Shell("nm -D --defined-only -j \"$(sdastrip plugin-path)\"").output),
      testing::UnorderedElementsAre("CMdevNum", "CMdevs", "CMudnNum", "CMudns", "CMgetCoreItfPtr"));
  const std::vector<std::string> needed = Words(
      workspace.Shell("objdump -p \"$(sdastrip plugin-path)\" | awk '/NEEDED/ {print $2}'").output);
  EXPECT_THAT(needed, testing::Contains("libc.so.6"));
  EXPECT_THAT(needed, testing::Each(testing::MatchesRegex(
                          "(lib(c|m|stdc\\+\\+|gcc_s|[a-z]+san)|ld-linux-[a-z0-9-]+)\\.so.*")));
}

}  // namespace
}  // namespace sdastrip::test
