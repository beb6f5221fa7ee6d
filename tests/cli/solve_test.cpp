#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/lines.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

// The numbers are those of gaas_pair in the reference file.
TEST(SolveVerb, WritesTheDocumentedJson) {
  const Json answer = Workspace().Ask("solve W=600µm,0.06cm s=0.6mm H=0.6m er=12.2 --freq 1000MHz");
  EXPECT_EQ(answer["line"]["w"], Json({0.0006, 0.0006}));
  const Json& point = answer["points"][0];
  EXPECT_EQ(point["f"], 1e9);
  const Json& odd = point["modes"][1];
  EXPECT_EQ(odd["name"], "odd");
  EXPECT_EQ(odd["bound"], true);
  EXPECT_EQ(odd["alpha"], 0.0);
  EXPECT_NEAR(odd["eps_eff"].get<double>(), 7.195736677, 1e-5);
  EXPECT_NEAR(odd["beta"].get<double>(), FreeSpaceWavenumber(1e9) * std::sqrt(7.195736677), 1e-4);
  EXPECT_NEAR(odd["z"].get<double>(), 38.38262914, 1e-4);
  EXPECT_NEAR(point["L"][0][1].get<double>(), 7.633176733e-08, 1e-12);
  EXPECT_NEAR(point["C"][0][1].get<double>(), -1.750604124e-11, 1e-15);
  EXPECT_EQ(point["R"], point["G"]);
}

TEST(SolveVerb, TakesACardFromADeckAndWordsOverrideIt) {
  const Workspace workspace;
  workspace.Write(
      "two.cir",
      "title\n.param gap=0.3m\n.model one sdastrip(w=[1m] h=[1m] er=[2])\n"
      ".MODEL Pair sdastrip(w=[0.6m 0.6m] ; widths\n* comment\n+ s=[{2*gap}] h=[0.6m] er=[4])\n");
  EXPECT_EQ(workspace.Ask("solve --from two.cir:pair er=12.2"),
            workspace.Ask("solve " + kGaAsPair));
  EXPECT_THAT(workspace.Shell("sdastrip solve --from two.cir").messages,
              testing::HasSubstr("one of one, pair"));
}

TEST(SolveVerb, TellsModelsOfOneNameApartByTheirSubcircuits) {
  const Workspace workspace;
  const std::string command =
      Format("solve --from '{}'", SourcePath("tests/inputs/same_model_name.cir").string());
  EXPECT_EQ(workspace.Ask(command + ":wide.line")["line"]["w"], Json({0.7e-3}));
  EXPECT_THAT(workspace.Shell("sdastrip " + command + ":line").messages,
              testing::HasSubstr("one of narrow.line, wide.line"));
  workspace.Write("nested.lib",
                  ".param w=1m k=2\n.subckt outer a params: w=0.2m\n.subckt inner a\n.param k=3\n"
                  ".model m sdastrip(w=[{k*w}] h=[1m]// note\n# note\n+ er=[4],$ note\n+ "
                  "t=35u)\n.ends\n.ends\n");
  const Json line = workspace.Ask("solve --from nested.lib:inner.m")["line"];
  EXPECT_EQ(line["w"], Json({0.6e-3}));
  EXPECT_EQ(line["t"], 35e-6);
}

// 109.0 ohm is the boundary-element check of thick-lines.json.
TEST(SolveVerb, ZeroHertzGivesTheStaticLineWithItsDcResistance) {
  const std::string command = "solve w=127u,127u s=127u h=127u er=3.9 t=35u --freq 0 ";
  for (const std::string loss : {"", "tand=0.02 rough=1u"}) {
    const Json point = Workspace().Ask(command + loss)["points"][0];
    EXPECT_NEAR(2.0 * point["modes"][1]["z"].get<double>(), 109.0, 0.11);
    EXPECT_NEAR(point["R"][0][0].get<double>(), 1.724e-8 / (127e-6 * 35e-6), 1e-9);
  }
  EXPECT_THAT(Workspace().Shell("sdastrip " + command).messages,
              testing::HasSubstr("0 Hz gives the static line"));
}

TEST(SolveVerb, SweepsGiveTheSameOutputOnAnyNumberOfThreads) {
  const Workspace workspace;
  const std::string command = "solve " + kLowCoupling + "--freq 0,1g:30g:4 ";
  EXPECT_EQ(workspace.Shell("sdastrip " + command).status, 2);
  const std::string sweep = "solve " + kLowCoupling +
                            "--freq 0,30g --sweep h2=0:0.4mm:5 --sweep s=0.1m:10m:3:log --threads ";
  const Json answer = workspace.Ask(sweep + "1");
  EXPECT_EQ(answer, workspace.Ask(sweep + "3"));
  ASSERT_EQ(answer["points"].size(), 30U);
  EXPECT_EQ(
      answer["points"][29]["modes"],
      workspace.Ask("solve " + kLowCoupling + "h2=0.4m s=10m --freq 0,30g")["points"][1]["modes"]);
}

}  // namespace
}  // namespace sdastrip::test
