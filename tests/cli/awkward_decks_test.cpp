// Whatever ngspice makes of a deck, "run" must make the same of it.
#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "sda/base/text.h"
#include "tests/support/circuits.h"

namespace sdastrip::test {
namespace {

struct AwkwardDeck {
  std::string name;
  std::string text;
  std::string start_up;  // Added to .spiceinit.
};

const std::string kDivider = "V1 s 0 1\nR1 s b 50\n";
const std::string kShortLine =
    "V1 s 0 dc 1 ac 1 pwl(0 0 0.1n 1)\nR1 s a 50\nR2 b 0 50\nA1 [a] 0 [b] 0 line\n";
const std::string kShortCard = ".model line sdastrip(length=20m w=[0.3m] h=[0.2m] er=[4]";

const std::vector<AwkwardDeck> kAwkwardDecks{
    {"SlashesAfterAValue", "t\n" + kDivider + "R2 b 0 50// load\n+ m=2\n.op\n.end\n"},
    {"DollarAfterAComma", "t\n" + kDivider + "R2 b 0 50,$ load\n+ m=2\n.op\n.end\n"},
    {"HashBetweenContinuations", "t\n" + kDivider + "R2 b 0 50\n# load\n+ m=2\n.op\n.end\n"},
    {"DollarLineBetweenContinuations", "t\n" + kDivider + "R2 b 0 50\n$ load\n+ m=2\n.op\n.end\n"},
    {"BlankLinesBetweenContinuations",
     "t\n" + kDivider + "R2 b 0\n\n* note\n  + 50\n\t+ m=2\n.op\n.end\n"},
    {"ApostropheInAComment",
     "t\n" + kDivider + "R2 b 0 50 ; it's the load\n+ m=2 $ \"twice\n.op\n.end\n"},
    {"Backslashes", "t\n" + kDivider + "R2 b 0 \\\\\n50 m=3\n.op\n.end\n"},
    {"CardWithSlashes", "t\n" + kShortLine + kShortCard + "// FR-4\n+ t=35u)\n.op\n.end\n"},
    {"CardWithAHash",
     "t\n" + kShortLine + kShortCard + "\n# copper\n+ t=35u)\n.ac lin 3 1g 3g\n.end\n"},
    {"PspiceNodes", "t\nV1 $N_0001 0 1\nR1 $N_0001 b 50\nR2 b 0 50\n.op\n.end\n",
     "set ngbehavior=ps"},
    {"PspiceInclude", "t\n" + kDivider + ".lib parts/pspice.lib\nX1 b half\n.op\n.end\n",
     "set ngbehavior=ps"},
    {"LtspiceValues", "t\nV1 s 0 1\nR1 s b 4k7\nR2 b 0 2k2\n.op\n.backanno\n.end\n",
     "set ngbehavior=lta"},
    {"NodeNamedAll", "t\nV1 a 0 2\nR1 a all 1\nR2 all 0 1\n.op\n.end\n"},
    {"NodesNamedAsGroups",
     "t\nV1 a 0 sin(0 2 1g)\nR1 a allv 1\nR2 allv alli 2\nR3 alli 0 3\n.tran 0.1n 1n\n.end\n"},
    {"OddNodeNames",
     "t\nV1 /in+ gnd 2\nR1 /in+ 007 1\nR2 007 Net-_R1-Pad2_ 2\nR3 Net-_R1-Pad2_ pi 3\nR4 pi 0 "
     "4\n.op\n.end\n"},
    {"TitleWithADot", ".5 mm gap\n" + kDivider + "R2 b 0 50\n.op\n.end\n"},
    {"TitleLikeAnElement", "R3 b 0 1\n" + kDivider + "R2 b 0 50\n.op\n.end\n"},
    {"TitleLikeACard", ".temp 100\n" + kDivider + "R2 b 0 50 tc1=0.01\n.op\n.end\n"},
    {"EmptyTitle", "\n" + kDivider + "R2 b 0 25\n.op\n.end\n"},
    {"TitleCard", ".title From KiCad\n" + kDivider + "R2 b 0 25\n.op\n.end\n"},
    {"IncludeAsFirstLine", ".include parts/load.inc\n" + kDivider + ".op\n.end\n"},
    {"CardsAfterTheEnd", "t\n" + kDivider + "R2 b 0 50\n.op\n.end\nR3 b 0 50\n"},
    {"NoEnd", "t\n" + kDivider + "R2 b 0 50\n.op"},
    {"WindowsLineEnds", "t\r\nV1 s 0 1\r\nR1 s b 50\r\nR2 b 0 50\r\n+ m=4\r\n.op\r\n.end\r\n"},
    {"IncludeWithAComment", "t\n" + kDivider + ".include parts/load.inc ; the load\n.op\n.end\n"},
    {"IncludeSpeltOtherwise", "t\n" + kDivider + "  .INCL 'parts/load.inc'\n.op\n.end\n"},
    {"NestedLibrarySections", "t\n" + kDivider + ".lib parts/corners.lib slow\n.op\n.end\n"},
    {"LibraryInACopy", "t\r\n" + kDivider + ".lib parts/corners.lib slow\n.op\n.end\n"},
    {"Conditions", "t\n.param k=2\n" + kDivider +
                       ".if (k == 1)\nR2 b 0 10\n.else\nR2 b 0 {k*20}\n.endif\n.op\n.end\n"},
    {"FunctionsAndQuotes",
     "t\n.func twice(x) {2*x}\n.param r='twice(12.5)'\n" + kDivider + "R2 b 0 {r}\n.op\n.end\n"},
    {"ModelsOfOneName", "t\n.subckt one a b\nA1 [a] 0 [b] 0 line\n" + kShortCard +
                            ")\n.ends\n.subckt two a b\nA1 [a] 0 [b] 0 line\n" + kShortCard +
                            " t=9u)\n.ends\nV1 s 0 ac 1\nR1 s a 50\nX1 a m one\nX2 m b two\nR2 b 0 "
                            "50\n.ac lin 2 1g 2g\n.end\n"},
    {"SeveralAnalyses",
     "t\n" + kShortLine + kShortCard + ")\n.op\n.ac dec 2 1meg 1g\n.tran 10p 0.5n\n.end\n"},
    {"NestedSweep", "t\n" + kDivider + "R2 b c 50\nV2 c 0 0\n.dc v1 0 1 0.5 v2 0 2 1\n.end\n"},
    {"TemperatureSweep", "t\n" + kDivider + "R2 b 0 50 tc1=0.01\n.dc temp 0 100 50\n.end\n"},
    {"Noise", "t\n" + kShortLine + kShortCard + " t=9u)\n.noise v(b) v1 dec 2 1meg 1g\n.end\n"},
    {"SavedCurrents", "t\n" + kDivider + "R2 b 0 50\n.save v(b) @r2[i]\n.tran 1n 5n\n.end\n"},
    {"ControlBlockThatOnlySets",
     "t\n" + kDivider + "R2 b 0 50\n.control\nalter r2 150\n.endc\n.op\n.end\n"},
    {"ControlBlockWithAnotherAnalysis",
     "t\n" + kShortLine + kShortCard + ")\n.control\nop\n.endc\n.tran 10p 0.5n\n.end\n"},
    {"MarkedCommands", "t\n" + kDivider + "R2 b 0 50\n*# alter r2 200\n.op\n.end\n"},
    {"ControlBlockThatWrites",
     "t\n" + kShortLine + kShortCard +
         ")\n.control\nforeach r 10 20\nalter r2 $r\ntran 10p 0.5n\nend\nlet twice = 2*v(b)\nwrite "
         "ours.raw\nquit\n.endc\n.end\n"},
    {"QuitInALoop",
     "t\n" + kDivider +
         "R2 b 0 50\n.control\nforeach r 10 20 30\nalter r2 $r\nop\nif $r = 20\nwrite "
         "ours.raw\nquit\nend\nend\n.endc\n.control\nalter r2 1\nop\n.endc\n.end\n"},
    {"BatchModeBranch", "t\n" + kDivider +
                            "R2 b 0 50\n.control\nif $?batchmode\nalter r2 10\nend\nop\nwrite "
                            "ours.raw\nquit\n.endc\n.end\n"},
    {"DestroyedPlots", "t\n" + kShortLine + kShortCard +
                           ")\n.control\ntran 10p 0.2n\ndestroy all\nalter r2 75\ntran 10p "
                           "0.5n\nwrite ours.raw\ndestroy all\nreset\nexit\n.endc\n.end\n"},
    {"ResumedAndDestroyed", "t\n" + kShortLine + kShortCard +
                                ")\n.control\nstop after 20\ntran 10p 0.5n\ndelete "
                                "all\nresume\nwrite ours.raw\ndestroy all\nquit\n.endc\n.end\n"},
    {"QuitInASourcedScript",
     "t\n" + kDivider +
         "R2 b 0 50\n.control\nop\nwrite ours.raw\nsource parts/end.sp\n.endc\n.end\n"}};

// The last analysis of each title.
std::map<std::string, cli::Analysis> ByTitle(const std::vector<cli::Analysis>& analyses) {
  std::map<std::string, cli::Analysis> by_title;
  for (const cli::Analysis& analysis : analyses) by_title[analysis.title] = analysis;
  return by_title;
}

class AwkwardDecks : public testing::TestWithParam<std::size_t> {};

TEST_P(AwkwardDecks, GiveTheNumbersOfTheNgspiceProgram) {
  const AwkwardDeck& deck = kAwkwardDecks[GetParam()];
  const Workspace workspace;
  workspace.Write(".spiceinit", Format("codemodel '{}'\n{}\n", Plugin().string(), deck.start_up));
  workspace.Write("deck.cir", deck.text);
  workspace.Write("parts/load.inc", "R2 b 0 50// load\n+ m=2\n");
  workspace.Write("parts/pspice.lib",
                  ".subckt half n\nG1 n 0 VALUE={IF(V(n)>0,V(n)/75,0)}\n.ends\n");
  workspace.Write("parts/corners.lib",
                  ".lib slow\n.param r=80\n.lib corners.lib common\n.endl\n.lib common\nR2 b 0 "
                  "{r}\n.endl\n.lib unused\n.lib absent.lib none\n.endl\n");
  workspace.Write("parts/end.sp", "*ng_script\n.control\nquit\n.endc\n");
  const bool writes = deck.text.find("ours.raw") != std::string::npos;
  workspace.Shell(writes ? "ngspice -b deck.cir; mv ours.raw theirs.raw"
                         : "ngspice -b -r theirs.raw deck.cir");
  const cli::ChildResult run = workspace.Shell("sdastrip run deck.cir -o run.raw");
  ASSERT_EQ(run.status, 0) << run.messages;
  const std::map<std::string, cli::Analysis> ours = ByTitle(ReadRawFile(workspace.Path("run.raw")));
  int compared = 0;
  for (const auto& [title, expected] : ByTitle(ReadRawFile(workspace.Path("theirs.raw")))) {
    ASSERT_TRUE(ours.contains(title)) << title;
    for (const cli::Signal& wanted : expected.signals) {
      // ngspice wraps the name of every current and voltage in a raw file.
      const bool is_wrapped = wanted.name.find_first_of('@') == 2 ||
                              wanted.name.ends_with("-sweep)") || wanted.name.ends_with("_total)");
      const cli::Signal signal = ours.at(title).Find(
          is_wrapped ? wanted.name.substr(2, wanted.name.size() - 3) : wanted.name);
      EXPECT_EQ(signal.type, wanted.type) << wanted.name;
      EXPECT_THAT(
          signal.real,
          testing::Pointwise(testing::DoubleNear(1e-12 * (1.0 + std::abs(wanted.real.back()))),
                             wanted.real))
          << wanted.name;
      if (wanted.name != "frequency") {
        EXPECT_THAT(signal.imaginary,
                    testing::Pointwise(testing::DoubleNear(1e-12), wanted.imaginary))
            << wanted.name;
      }
      ++compared;
    }
  }
  EXPECT_GE(compared, 2);
}

INSTANTIATE_TEST_SUITE_P(All, AwkwardDecks, testing::Range<std::size_t>(0, kAwkwardDecks.size()),
                         [](const auto& deck) { return kAwkwardDecks[deck.param].name; });

}  // namespace
}  // namespace sdastrip::test
