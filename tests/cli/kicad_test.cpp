#include <gmock/gmock.h>

#include "models/formats/text_file.h"
#include "tests/support/circuits.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

class KicadVerb : public testing::Test {
 protected:
  KicadVerb() {
    workspace_.Write("a.kicad_pcb", ReadTextFile(SourcePath("examples/four_layer.kicad_pcb")));
  }

  std::string CardText(const std::string& arguments) const {
    std::string text =
        workspace_
            .Shell("sdastrip kicad a.kicad_pcb " + arguments + " | grep -v '^\\*' | tr -d '\\n+'")
            .output;
    return text;
  }

  Workspace workspace_;
};

TEST_F(KicadVerb, AnOuterLayerHasItsMaskAndSublayers) {
  EXPECT_EQ(CardText("--layer F.Cu"),
            ".model line sdastrip(h=[80u 0.12m] er=[3.9 4.5] tand=[0.015 0.02] t=35u mask=20u "
            "er_mask=3.3 tand_mask=0)");
  EXPECT_EQ(CardText("--layer b.cu --name back t=1oz mask=0"),
            ".model back sdastrip(h=[0.15m] er=[4.1] tand=[0.018] t=35u)");
  const std::string messages = workspace_.Shell("sdastrip kicad a.kicad_pcb").messages;
  EXPECT_THAT(messages, HasSubstr("dielectric 1 has no epsilon_r; 4.5 is assumed"));
  EXPECT_THAT(messages, HasSubstr("F.Mask has no epsilon_r; 3.3 is assumed"));
}

TEST_F(KicadVerb, AnInnerStripStandsOnItsCoreInThePrepreg) {
  EXPECT_EQ(CardText("--layer In2.Cu"),
            ".model line sdastrip(h=[0.7m] er=[4.6] tand=[0.012] h_above=[0.168m] er_above=[4.1] "
            "tand_above=[0.018] cover=true t=18u)");
}

TEST_F(KicadVerb, AFartherPlaneMayBeTheReference) {
  EXPECT_THAT(CardText("--layer B.Cu --reference GND"),
              HasSubstr("h=[0.15m 18u 0.7m] er=[4.1 4.1 4.6]"));
  EXPECT_THAT(CardText("--layer In2.Cu --reference B.Cu"), HasSubstr("ground=false cover=true"));
  EXPECT_THAT(workspace_.Shell("sdastrip kicad a.kicad_pcb --reference In1.Cu,In2.Cu").messages,
              HasSubstr("at most one"));
  EXPECT_THAT(workspace_.Shell("sdastrip kicad a.kicad_pcb --layer In7.Cu").messages,
              HasSubstr("are F.Cu, In1.Cu, In2.Cu, B.Cu"));
}

TEST_F(KicadVerb, TheCardRunsInNgspice) {
  const std::string card =
      workspace_.Shell("sdastrip kicad a.kicad_pcb --layer In1.Cu w=0.1mm length=10cm").output;
  EXPECT_NEAR(RunCircuit(card + "A1 [a] 0 [0] 0 line\nI1 0 a 1\n.op\n").Value("a"),
              1.724e-8 * 0.1 / (0.1e-3 * 18e-6), 1e-9);
}

TEST_F(KicadVerb, ThePliesFrequenciesSetFrefOrAreConvertedToIt) {
  const auto write = [&](const std::string& first, const std::string& second) {
    workspace_.Write("a.kicad_pcb",
                     R"((kicad_pcb (setup (stackup (layer "F.Cu" (type "copper") (thickness 0.035))
      (layer "dielectric 1" (type "core") (thickness 0.1) (epsilon_r )" +
                         first + " addsublayer (thickness 0.1) (epsilon_r " + second +
                         R"() (layer "B.Cu" (type "copper") (thickness 0.035))))))");
  };
  const std::string slow = "4.78724) (loss_tangent 0.018382) (spec_frequency 1000000)";
  write(slow, slow + " (dielectric_model constant)");
  EXPECT_THAT(CardText(""), HasSubstr("fref=1000000"));
  EXPECT_THAT(workspace_.Shell("sdastrip kicad a.kicad_pcb").messages,
              HasSubstr("has dielectric_model constant"));
  // The model's published check values: this ply has 4.4 and 0.02 at 1 GHz.
  write("4) (loss_tangent 0.01)", slow);
  const Json line = workspace_.Ask("kicad a.kicad_pcb")["line"];
  EXPECT_FALSE(line.contains("fref"));
  EXPECT_NEAR(line["er"][1].get<double>(), 4.4, 2e-5);
  EXPECT_NEAR(line["tand"][1].get<double>(), 0.02, 1e-6);
}

TEST_F(KicadVerb, ABoardWithoutAStackUpIsExplained) {
  workspace_.Write(
      "old.kicad_pcb",
      "(kicad_pcb (version 20171130) (general (thickness 1.6)) (setup (grid_origin 0 0)))");
  const cli::ChildResult run = workspace_.Shell("sdastrip kicad old.kicad_pcb");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.messages, HasSubstr("no stack-up, only a total thickness of 1.6 mm"));
}

}  // namespace
}  // namespace sdastrip::test
