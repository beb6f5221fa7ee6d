#include <gmock/gmock.h>

#include "models/stepping/line_stepper.h"
#include "sda/numerics/lanes.h"
#include "tests/support/lines.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

// Between them these pass through every kernel: real, lossy and leaky fields, large and small
// eliminations, the band solver and the time step.
std::vector<ComplexMatrix> ResultsOfEveryKernel(const PassiveFit& fit) {
  std::vector<ComplexMatrix> results;
  for (const std::string& words :
       {kGaAsPair, kBoardPair + "w2=0.3m", kThreeStrips + "s=0.01m,0.2m box=4m tand=0.01",
        std::string("kind=cpw w=1.7m s=0.5m h=1.55m er=4.4 stitched=false")}) {
    const LineConstants constants = PointOf(words, 20e9).constants;
    results.insert(results.end(), {constants.inductance, constants.capacitance});
  }
  LineStepper stepper(fit);
  Matrix sources(4, 300);
  for (int step = 1; step <= sources.cols(); ++step) {
    stepper.Predict(1e-12 * (step + 0.3 * std::sin(step)), true);
    sources.col(step - 1) = stepper.Source().reshaped();
    stepper.Advance(Matrix{{std::sin(0.1 * step), 0.2}, {0.0, 0.0}});
  }
  results.emplace_back(sources.cast<Complex>());
  return results;
}

TEST(InstructionSets, EveryVectorPathAgreesWithTheScalarOne) {
  const InstructionSet widest = BestInstructionSet();
  const PassiveFit fit = *Open(kBoardPair + "w2=0.3m length=10m").Fit();
  LimitInstructionSet(InstructionSet::kScalar);
  const std::vector<ComplexMatrix> scalar = ResultsOfEveryKernel(fit);
  for (const InstructionSet instructions :
       {InstructionSet::kBaseline, InstructionSet::kAvx2, InstructionSet::kAvx512}) {
    if (instructions > widest) break;
    LimitInstructionSet(instructions);
    ASSERT_EQ(BestInstructionSet(), instructions);
    const std::vector<ComplexMatrix> results = ResultsOfEveryKernel(fit);
    for (std::size_t index = 0; index < results.size(); ++index)
      EXPECT_LT(RelativeError(results[index], scalar[index]), 1e-8)
          << static_cast<int>(instructions) << ' ' << index;
  }
  EXPECT_EQ(BestInstructionSet(), widest);
}

// The linker could put such a function in the place of the baseline's, and crash an older
// processor.
TEST(InstructionSets, WideKernelsShareNoFunctionWithOtherCode) {
  if (BestInstructionSet() < InstructionSet::kAvx2) GTEST_SKIP();
  const std::string list = "find '" + BuildPath("sda").string() + "' '" +
                           BuildPath("models").string() +
                           "' -path '*_avx*' -name '*.o' -exec nm -C {} + | grep ' W '";
  EXPECT_THAT(Workspace().Shell(list).output, testing::HasSubstr("GreenKernel"));
  EXPECT_EQ(Workspace().Shell(list + " | grep -v -e 'InstructionSet)[23]' -e 'lanes::avx'").output,
            "");
}

}  // namespace
}  // namespace sdastrip::test
