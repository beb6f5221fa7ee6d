#include <gmock/gmock.h>

#include "sda/base/format.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

const std::string kRoughPair =
    kBoardPair + "w_top=0.18m rough=1u mask=20u er_mask=3.5 tand_mask=0.025 ";

TEST(LossyLine, ReadsItsDcResistanceAndALongStepSettlesToIt) {
  const std::string cards = "A1 [near] 0 [0] 0 line\nR1 near 0 50\n" +
                            ModelCard("w=0.2m h=0.12m er=4.2 tand=0.02 t=35u length=300m");
  const double resistance = 1.724e-8 * 0.3 / (0.2e-3 * 35e-6);
  const double expected = 1.0 / (1.0 / resistance + 1.0 / 50.0);
  EXPECT_NEAR(RunCircuit(cards + "I1 0 near 1\n.op\n").Value("near") / expected, 1.0, 1e-9);
  EXPECT_NEAR(RunCircuit(cards + "I1 0 near pwl(0 0 1n 1)\n.tran 1u 1m\n").Value("near") / expected,
              1.0, 1e-4);
  const Waveform biased = RunCircuit(cards + "I1 0 near 1\n.tran 10p 10n\n")["near"];
  EXPECT_LT(std::abs(LargestExcursion(biased, expected).value), 1e-8);
}

class LossyPulse : public testing::TestWithParam<std::string> {};

TEST_P(LossyPulse, IsWithinAMillivoltOfTheExactAnswer) {
  EXPECT_LT(Bench{GetParam()}.PulseError(), 1e-3);
  EXPECT_LT(Bench{GetParam() + " fmax=40g"}.PulseError(), 1e-3);
}

INSTANTIATE_TEST_SUITE_P(
    Lines, LossyPulse,
    testing::Values(kRoughPair + "length=0.5m", kRoughPair + "length=5m",
                    kRoughPair + "length=100m", kRoughPair + "length=1",
                    kBoardPair + "w=0.15m,0.3m,0.2m length=200m",
                    kBoardPair + "w=0.15m n=8 length=100m",
                    kBoardPair + "h_above=0.2m er_above=3.9 tand_above=0.015 cover=true "
                                 "huray_radius=0.5u huray_ratio=2 length=300m",
                    "kind=cpw w=0.3m s=0.1m h=0.8m er=4.2 tand=0.02 t=35u ground=false length=100m",
                    "w=2u,2u s=2u h=3u er=4 t=1u length=5m"));

TEST(LossyLine, OneLineEqualsTenTenthsOfIt) {
  const Bench whole{kRoughPair + "length=200m"};
  const std::string step = "V1 source 0 pwl(0 0 0.1n 0 0.15n 1)\n.tran 1p 5n\n";
  std::string chain = ModelCard(kRoughPair + "length=20m") + whole.Resistors();
  const auto node = [](int place) {
    return place == 0 ? "near" : place == 10 ? "far" : Format("n{}_", place);
  };
  for (int piece = 0; piece < 10; ++piece)
    chain += Format("A{0} [{1}1 {1}2] 0 [{2}1 {2}2] 0 line\n", piece, node(piece), node(piece + 1));
  const Outcome one = RunCircuit(whole.Cards() + step);
  const Outcome ten = RunCircuit(chain + step);
  for (const std::string& probe : whole.Nodes())
    EXPECT_LT(LargestDifference(one[probe], ten[probe]), 2e-3) << probe;
  EXPECT_EQ(CountOf(one.log + ten.log, "warning"), 0) << one.log << ten.log;
}

TEST(LossyLine, ASteadySineAgreesWithAc) {
  for (const double frequency : {1e6, 1e8, 5e9}) {
    const std::string cards = Bench{kRoughPair + "length=200m", 30.0, 100.0}.Cards() +
                              Format("V1 source 0 ac 1 sin(0 1 {})\n", frequency);
    const double stop = 8.0 / frequency + 20e-9;
    const Outcome sine = RunCircuit(
        cards + Format(".tran {} {} {}\n", 0.005 / frequency, stop, stop - 1.0 / frequency));
    const Outcome phasors = RunCircuit(cards + Format(".ac lin 1 {0} {0}\n", frequency));
    for (const std::string probe : {"far1", "far2", "near2"}) {
      Waveform expected = sine[probe];
      for (std::size_t index = 0; index < expected.times.size(); ++index) {
        expected.values[index] =
            (phasors.Phasor(probe, 0) * std::polar(1.0, kTwoPi * frequency * expected.times[index]))
                .imag();
      }
      EXPECT_LT(LargestDifference(sine[probe], expected), 1e-3) << probe << frequency;
    }
  }
}

TEST(LossyLine, RingingBetweenOpenEndsDecays) {
  const Waveform far = RunCircuit(Bench{kRoughPair + "length=50m", 1e9, 1e9}.Cards() +
                                  "V1 source 0 0\nI1 0 near1 pwl(0 0 1p 20m 50p 20m 51p -20m 100p "
                                  "-20m 101p 0 102p 10m 103p 0)\n.tran 5p 200n\n")["far1"];
  EXPECT_GT(LargestExcursion(far, 0.0).value, 0.5);
  EXPECT_LT(std::abs(far.values.back()), 2e-3);
}

// Nyquist: at one temperature, the noise across a port is that of the real part of its impedance.
TEST(LossyLine, ItsThermalNoiseIsNyquists) {
  const std::string cards = Bench{kRoughPair + "length=500m", 1e3, 50.0}.Cards() +
                            "V1 source 0 dc 0\nI1 0 near1 dc 0 ac 1\n.temp 80\n.control\n";
  for (const Host host : {Host::kExecutable, Host::kLibrary}) {
    const Outcome run = RunCircuit(cards +
                                       "ac lin 1 2g 2g\nlet port = real(near1)\nprint port\nnoise "
                                       "v(near1) i1 lin 3 1.9999g 2.0001g\n"
                                       "print onoise_total\nsetplot noise1\nlet density = "
                                       "onoise_spectrum[1]\nprint density\nquit\n.endc\n",
                                   host);
    const double expected = std::sqrt(4.0 * kBoltzmann * 353.15 * run.Printed("port").at(0));
    EXPECT_NEAR(run.Printed("density").at(0) / expected, 1.0, 1e-6);
    EXPECT_NEAR(run.Printed("onoise_total").at(0) / (expected * std::sqrt(2e5)), 1.0, 1e-3);
  }
}

TEST(LossyLine, AConstantLossTangentDrawsAWarningOnlyInATransient) {
  const std::string cards =
      Bench{kBoardPair + "causal=false length=50m"}.Cards() + "V1 source 0 dc 0 ac 1\n";
  EXPECT_EQ(CountOf(RunCircuit(cards + ".tran 1p 10p\n").log, "causal = false"), 1);
  EXPECT_EQ(CountOf(RunCircuit(cards + ".ac lin 1 1g 1g\n").log, "causal = false"), 0);
}

// Each change is made to a card that they bear on, and to one that they do not.
TEST(Card, EveryParameterChangesTheResultOrDrawsAMessage) {
  const std::map<std::string, std::string> changes{{"length", "11m"},
                                                   {"w", "0.21m,0.2m"},
                                                   {"s", "0.16m"},
                                                   {"n", "3"},
                                                   {"x", "0,0.36m"},
                                                   {"y", "0,10u"},
                                                   {"net", "1,0"},
                                                   {"er_xy", "4.6"},
                                                   {"sigma", "0.01"},
                                                   {"er_xy_above", "2.2"},
                                                   {"sigma_above", "0.01"},
                                                   {"thickness", "35u,18u"},
                                                   {"t_ground", "1u"},
                                                   {"t_cover", "1u"},
                                                   {"resistivity", "3e-8"},
                                                   {"rough_top", "0.1u"},
                                                   {"rough_model", "gradient"},
                                                   {"h", "0.13m"},
                                                   {"er", "4.3"},
                                                   {"tand", "0.01"},
                                                   {"mur", "1.1"},
                                                   {"h_above", "0.11m"},
                                                   {"er_above", "2.1"},
                                                   {"tand_above", "0.02"},
                                                   {"mur_above", "1.1"},
                                                   {"ground", "false"},
                                                   {"cover", "true"},
                                                   {"er_open_below", "2"},
                                                   {"er_open_above", "1.5"},
                                                   {"box", "0.9m"},
                                                   {"offset", "0.1m"},
                                                   {"kind", "cpw"},
                                                   {"stitched", "true"},
                                                   {"t", "18u"},
                                                   {"w_top", "0.19m"},
                                                   {"rho", "3e-8"},
                                                   {"rough", "2u"},
                                                   {"huray_radius", "1u"},
                                                   {"huray_ratio", "1"},
                                                   {"mask", "30u"},
                                                   {"er_mask", "3"},
                                                   {"tand_mask", "0.01"},
                                                   {"causal", "false"},
                                                   {"fref", "5g"},
                                                   {"dispersion", "false"},
                                                   {"z0", "50"},
                                                   {"delay", "1n"},
                                                   {"loss", "1"},
                                                   {"skin", "1"},
                                                   {"l", "400n"},
                                                   {"c", "100p"},
                                                   {"r", "1"},
                                                   {"g", "1m"},
                                                   {"rs", "1m"},
                                                   {"gd", "1p"},
                                                   {"fmax", "20g"},
                                                   {"tol", "1e-6"},
                                                   {"fz", "30g"},
                                                   {"table", "absent.json"},
                                                   {"file", "absent.json"}};
  for (const std::string& base : {kRoughPair + "h_above=0.1m er_above=2 box=1m ",
                                  std::string("w=0.2m,0.2m s=0.15m h=0.12m er=4.2 ")}) {
    const std::string rest = Bench{base + "length=10m"}.Resistors() +
                             "A1 [near1 near2] 0 [far1 far2] 0 line\n" + kGaussianSource +
                             ".tran 2p 0.4n\n";
    const Outcome plain = RunCircuit(ModelCard(base + "length=10m") + rest);
    ASSERT_EQ(CountOf(plain.log, "sdastrip: warning"), 0) << plain.log;
    for (const Parameter& parameter : Parameters()) {
      const std::string name(parameter.name);
      const Outcome changed =
          RunCircuit(ModelCard(Format("{} length=10m {}={}", base, name, changes.at(name))) + rest);
      const bool told =
          CountOf(changed.log, "sdastrip: warning") + CountOf(changed.log, "sdastrip: error") > 0;
      EXPECT_TRUE(told || LargestDifference(changed["far1"], plain["far1"]) > 1e-6) << name;
    }
  }
}

}  // namespace
}  // namespace sdastrip::test
