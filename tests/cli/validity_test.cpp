// Points that are not valid, in each verb that could give them out.
#include <gmock/gmock.h>

#include "sda/base/text.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

// Thick strips without a ground or a symmetry, whose correction goes astray above some 30 GHz.
const std::string kLine =
    "w=19u,490u,410u,178u s=35u,316u,592u h=178u er=3.74 h_above=79u,97u er_above=4.03,4.4 "
    "ground=false t=32.5u length=2m ";

TEST(InvalidPoints, AreMarkedAndCostASweepNothing) {
  const Workspace workspace;
  const std::string solve = "solve " + kLine + "--freq 1GHz,100GHz,2GHz";
  const Json answer = workspace.Ask(solve);
  EXPECT_EQ(answer["points"][0]["valid"], true);
  EXPECT_EQ(answer["points"][1]["valid"], false);
  EXPECT_EQ(answer["points"][2]["valid"], true);
  EXPECT_THAT(answer["warnings"].dump(), HasSubstr("unresolved"));

  const std::vector<std::string> rows =
      Words(workspace.Shell("sdastrip " + solve + " --format csv").output, "\n");
  ASSERT_EQ(rows.size(), 10U);
  EXPECT_THAT(rows[0], testing::EndsWith(",bound,valid"));
  EXPECT_THAT(rows[3], testing::EndsWith(",true"));
  EXPECT_THAT(rows[4], testing::EndsWith(",false"));
  EXPECT_THAT(workspace.Shell("sdastrip " + solve).output,
              testing::ContainsRegex("100 GHz +mode1( +-)+ +false"));
  EXPECT_EQ(workspace.Shell("sdastrip " + solve + " --strict").status, 3);
}

TEST(InvalidPoints, GoIntoNoExport) {
  const Workspace workspace;
  for (const std::string kind : {"touchstone ", "welement "}) {
    const cli::ChildResult run =
        workspace.Shell("sdastrip export " + kind + kLine + "--freq 1GHz,100GHz");
    EXPECT_EQ(run.status, 0) << kind;
    EXPECT_THAT(run.messages, HasSubstr("leaves out the 1 of")) << kind;
    EXPECT_THAT(run.output, testing::Not(testing::ContainsRegex("1e\\+11|100000000000"))) << kind;
  }
  EXPECT_NE(workspace.Shell("sdastrip export ladder " + kLine + "--freq 100GHz").status, 0);
  EXPECT_THAT(workspace.Shell("sdastrip export table " + kLine).messages,
              HasSubstr("the table ends at"));
}

TEST(InvalidPoints, IncludeThoseBeyondAStoredTable) {
  const Workspace workspace;
  ASSERT_EQ(workspace.Shell("sdastrip export table w=0.6m h=0.6m er=9.7 -o line.json").status, 0);
  const Json points = workspace.Ask("solve table=line.json --freq 100GHz,300GHz")["points"];
  EXPECT_EQ(points[0]["valid"], true);
  EXPECT_EQ(points[1]["valid"], false);
}

}  // namespace
}  // namespace sdastrip::test
