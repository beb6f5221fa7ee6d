#include <gmock/gmock.h>

#include "tests/support/lines.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

// `offset` has no effect without a box.
TEST(Warnings, AreInTheJsonOfEveryVerbAndStrictMakesThemStatusThree) {
  const Workspace workspace;
  const std::string line = kGaAsPair + "length=5m {} ";
  for (const std::string& command :
       {"solve " + line, "pulse " + line, "crosstalk " + line,
        "compare --sections 2 --rise 1n " + line, "draw -o a.svg " + line,
        "design impedance --vary w --target 50 " + line,
        "design zero-coupling --vary s --range 1m:2m --gaussian 50p " + line,
        "export table " + line,
        "kicad '" + SourcePath("tests/inputs/complete.kicad_pcb").string() + "' w=1m length=1m {}",
        std::string("run a.cir"), std::string("crosstalk a.cir --victim b")}) {
    for (const std::string slip : {"", "offset=1m"}) {
      workspace.Write(
          "a.cir",
          "title\nA1 [a] 0 [b] 0 line\nV1 a 0 pulse(0 1 0 1n)\nR1 b 0 50\n.tran 10p 2n\n"
          ".model line sdastrip(length=10m w=[0.6m] h=[0.6m] er=[9.7] " +
              slip + ")\n");
      std::string words = command;
      if (const std::size_t place = words.find("{}"); place != std::string::npos)
        words.replace(place, 2, slip);
      SCOPED_TRACE(words);
      const Json warnings = workspace.Ask(words + " --strict", slip.empty() ? 0 : 3).at("warnings");
      ASSERT_EQ(warnings.size(), slip.empty() ? 0U : 1U);
      if (slip.empty()) continue;
      EXPECT_EQ(warnings[0]["code"], "unused");
      EXPECT_THAT(warnings[0]["message"].get<std::string>(),
                  testing::EndsWith("offset = 1 mm has no effect without a box"));
    }
  }
  EXPECT_EQ(workspace.Shell("sdastrip solve offset=1m " + kGaAsPair).status, 0);
  EXPECT_EQ(
      workspace.Shell("sdastrip export subckt --strict length=1m offset=1m " + kGaAsPair).status,
      3);
  EXPECT_EQ(workspace.Shell("sdastrip solve --strict offset=1m w=0").status, 2);
}

TEST(Warnings, OfNgspiceItselfCountToo) {
  const Workspace workspace;
  workspace.Write("a.cir", "title\nV1 a 0 1\nD1 a 0 d\n.model d d(nonsense=1)\n.op\n");
  EXPECT_EQ(workspace.Ask("run a.cir --strict", 3)["warnings"].at(0)["code"], "ngspice");
}

TEST(Warnings, AMeasurementThatFailsIsOneAndOneThatWorksIsInTheJson) {
  const Workspace workspace;
  const std::string cards = "title\nV1 a 0 pwl(0 0 1n 1)\nR1 a 0 1\n.tran 10p 1n\n";
  for (const std::string& measure :
       {cards + ".meas tran t50 when v(a)=", cards + ".control\nrun\nmeas tran t50 when v(a)="}) {
    const std::string end = measure.find(".control") == std::string::npos ? "\n" : "\n.endc\n";
    workspace.Write("a.cir", measure + "0.5" + end);
    EXPECT_THAT(workspace.Ask("run a.cir --strict")["printed"].get<std::string>(),
                testing::ContainsRegex("t50 += +5.0*e-10"));
    workspace.Write("a.cir", measure + "2" + end);
    EXPECT_EQ(workspace.Ask("run a.cir --strict", 3)["warnings"].at(0)["code"], "ngspice");
  }
}

TEST(Warnings, CommonSlipsGetTheirCure) {
  const Workspace workspace;
  EXPECT_THAT(
      workspace.Shell("sdastrip solve kind=slot s=0.2m h=0.635m er=9.8 --freq 10g").messages,
      testing::HasSubstr("set ground=false [assumed]"));
  const auto messages = [&](const std::string& width) {
    workspace.Write(
        "a.cir",
        "title\nA1 [a] 0 [b] 0 m\nR1 a 0 1\n.op\n.model m sdastrip(length=1m h=[1m] er=[4] w=" +
            width + ")\n");
    return workspace.Shell("sdastrip run a.cir").messages;
  };
  EXPECT_THAT(messages("1m"), testing::HasSubstr("a list needs brackets"));
  EXPECT_THAT(messages("[-1m]"),
              testing::AllOf(testing::HasSubstr("w = -1 mm: must be"),
                             testing::Not(testing::HasSubstr("no such parameter"))));
}

TEST(SolveDelay, IsThatOfThePhaseAndExistsAtDc) {
  const Json points = Workspace().Ask(
      "solve w=1m h=1m er=4 h_above=1m er_above=4 cover=true --freq 0,3g")["points"];
  for (const Json& point : points)
    EXPECT_NEAR(point["modes"][0]["delay"].get<double>() * kLightSpeed, 2.0, 1e-9);
  const Json lossy = Workspace().Ask("solve --freq 1meg " + kBoardPair)["points"][0]["modes"][1];
  EXPECT_NEAR(lossy["delay"].get<double>() * kTwoPi * 1e6 / lossy["beta"].get<double>(), 1.0,
              1e-12);
}

}  // namespace
}  // namespace sdastrip::test
