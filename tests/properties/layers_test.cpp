#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

TEST(Layers, TheBuildRefusesAHeaderThatIsInNoDoor) {
  const Workspace workspace;
  const auto check = [&](const std::string& header) {
    workspace.Write("own.cpp", Format("#include <vector>\n#include \"{}\"\n", header));
    return workspace.Shell(Format("cmake -DROOT=/r -DFILES=own.cpp -DDOORS=/r/lower/door.h -P '{}'",
                                  SourcePath("cmake/CheckLayers.cmake").string()));
  };
  EXPECT_EQ(check("lower/door.h").status, 0);
  EXPECT_NE(check("lower/inner.h").status, 0);
  EXPECT_THAT(check("upper/door.h").messages, testing::HasSubstr("own.cpp includes upper/door.h"));
}

}  // namespace
}  // namespace sdastrip::test
