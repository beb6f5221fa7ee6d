// The plugin as a guest of a long-lived program that embeds libngspice.
#include <gmock/gmock.h>
#include <malloc.h>

#include <cfenv>
#include <clocale>
#include <csignal>
#include <mutex>
#include <thread>

#include "cli/spice/library.h"
#include "sda/base/format.h"
#include "sda/base/text.h"
#include "tests/support/circuits.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

using testing::HasSubstr;

class Embedder {
 public:
  Embedder() : ngspice_({[this](std::string_view line) { Hear(line); }}) {
    ngspice_.Command(Format("codemodel '{}'", Plugin().string()));
  }

  // Returns the last far-end voltage of the run after the failure.
  double Cycle(const std::string& element, int length, bool background) {
    ngspice_.LoadCircuit(Words(
        "cycle\n" + element + "V1 s 0 pwl(0 0 0.1n 1)\nR1 s a 50\nR2 b 0 50\n.tran 10p 0.5n\n.end",
        "\n"));
    for (const std::string& change :
         {std::string(), std::string("length=-1"), Format("length={}u", length)}) {
      if (!change.empty()) ngspice_.Command("altermod line " + change);
      Run(background);
    }
    const double last = ngspice_.Analyses().back().Find("b").real.back();
    ngspice_.Command("remcirc");
    ngspice_.Command("destroy all");
    return last;
  }

  int Refusals() const { return refusals_; }

 private:
  void Hear(std::string_view line) {
    if (line.find("length = -1 m: must be") != std::string_view::npos) ++refusals_;
    if (line.find("Doing analysis") != std::string_view::npos) ++runs_;
  }

  void Run(bool background) {
    const int before = runs_;
    ngspice_.Command(background ? "bg_run" : "run");
    while (background && (runs_ == before || ngspice_.IsRunningInBackground()))
      std::this_thread::sleep_for(std::chrono::microseconds(200));
  }

  std::atomic<int> refusals_ = 0;
  std::atomic<int> runs_ = 0;
  cli::NgspiceLibrary ngspice_;
};

const std::string kEmbeddedLine =
    "A1 [a] 0 [b] 0 line\n.model line sdastrip(length=5m w=[0.6m] h=[0.6m] er=[9.7] tand=[0.01] "
    "fmax=20g)\n";

// The library cannot be started twice, so each test gets a process.
std::string InOwnProcess(const std::function<std::string()>& work) {
  const cli::ChildResult child = cli::RunInChild([&](int output, int /*messages*/) {
    cli::WriteToDescriptor(output, work());
    return 0;
  });
  EXPECT_EQ(child.status, 0);
  return child.output;
}

// Bytes that stay allocated for each cycle, once the caches are full.
double GrowthOf(Embedder& host, const std::string& element, int cycles, int& right) {
  double before = 0.0;
  for (int cycle = -100; cycle < cycles; ++cycle) {
    if (cycle == 0) before = static_cast<double>(mallinfo2().uordblks);
    right += std::abs(host.Cycle(element, 5000 + cycle, false) - 0.5) < 2e-3 ? 1 : 0;
  }
  return (static_cast<double>(mallinfo2().uordblks) - before) / cycles;
}

// ngspice itself keeps a little of every circuit, so the same cycles run with a resistor too.
TEST(Embedding, SurvivesAThousandCyclesWithFlatMemory) {
  const std::vector<std::string> words = Words(InOwnProcess([] {
    Embedder host;
    int right = 0;
    const double ours = GrowthOf(host, kEmbeddedLine, 1000, right);
    const int refusals = host.Refusals();
    int ignored = 0;
    return Format("{} {} {} {}", right, refusals, ours,
                  GrowthOf(host, "R0 a b line l=1u\n.model line r(rsh=1m)\n", 200, ignored));
  }));
  EXPECT_EQ(words.at(0), "1100");
  EXPECT_EQ(words.at(1), "1100");
  EXPECT_LT(std::stod(words.at(2)), std::stod(words.at(3)) + 100.0);
}

TEST(Embedding, WorksOnTheBackgroundThreadUnderADecimalComma) {
  const Workspace workspace;
  ASSERT_EQ(workspace.Shell("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8").status, 0);
  EXPECT_EQ(
      InOwnProcess([&] {
        Embedder host;
        setenv("LOCPATH", workspace.Path().c_str(), 1);
        if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) return std::string("no locale");
        int right = 0;
        for (int cycle = 0; cycle < 1000; ++cycle)
          right += std::abs(host.Cycle(kEmbeddedLine, 5000 + cycle % 5, true) - 0.5) < 2e-3 ? 1 : 0;
        return Format("{} {} {}", right, host.Refusals(), std::localeconv()->decimal_point);
      }),
      "1000 1000 ,");
}

std::string ProcessState() {
  // Whether tiny numbers are flushed to zero shows in a product.
  const volatile double tiny = std::numeric_limits<double>::min();
  std::string state = Format("{} {} {} {} ", std::fegetround(), fegetexcept(), 0.5 * tiny * 4.0,
                             std::setlocale(LC_ALL, nullptr));
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  for (int number = 1; number < 32; ++number) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    state += Format("{}{},", reinterpret_cast<const void*>(action.sa_handler),
                    sigismember(&blocked, number));
  }
  return state;
}

TEST(Embedding, LeavesFloatingPointModeLocaleAndSignalsAlone) {
  const std::vector<std::string> states = Split(InOwnProcess([] {
                                                  const std::string before = ProcessState();
                                                  Embedder().Cycle(kEmbeddedLine, 7000, false);
                                                  return before + "\n" + ProcessState();
                                                }),
                                                "\n");
  EXPECT_THAT(states.at(0), HasSubstr(" C "));
  EXPECT_EQ(states.at(1), states.at(0));
}

}  // namespace
}  // namespace sdastrip::test
