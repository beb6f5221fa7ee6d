// Whole ngspice processes, with results written to a file so that they take no memory.
#include "tests/support/circuits.h"

#include <chrono>

#include "models/files/cpl_card.h"
#include "models/text.h"
#include "sda/format.h"
#include "tests/bench/bench.h"
#include "tests/support/lines.h"

namespace sdastrip::test {
namespace {

struct Cost {
  double seconds = 0.0;
  double bytes = 0.0;
};

// 10 Gb/s with 30 ps edges, from a 7-bit shift register; it repeats after 127 bits.
std::string BitStream() {
  std::string points = "V1 source 0 pwl(0 0";
  unsigned state = 1;
  for (int bit = 0; bit < 127; ++bit) {
    const unsigned last = bit == 0 ? 0 : state & 1U;
    state = (state << 1U | ((state >> 6U ^ state >> 5U) & 1U)) & 0x7FU;
    const unsigned next = bit == 126 ? 0 : state & 1U;
    if (next != last)
      points += Format("\n+ {}p {} {}p {}", 100 * bit + 50, last, 100 * bit + 80, next);
  }
  return points + " 12700p 0) r=0\n";
}

Cost Measure(const std::string& cards, int repeats = 5) {
  const Workspace workspace;
  workspace.Write(
      "bench.cir",
      Format("bench\n{}.save v(near1) v(far1)\n.control\npre_codemodel $sdastrip\n.endc\n.end\n",
             cards));
  setenv("sdastrip", Plugin().c_str(), 1);
  Cost cost;
  cost.seconds = LeastOf(repeats, [&] {
    const auto start = std::chrono::steady_clock::now();
    const cli::ChildResult run =
        cli::RunProgram({"time", "-f", "\n%M", "ngspice", "-b", "-r", workspace.Path("out.raw"),
                         workspace.Path("bench.cir")},
                        "");
    if (run.status != 0) throw std::runtime_error("ngspice failed: " + run.messages + run.output);
    cost.bytes = 1024.0 * std::stod(Words(run.messages).back());
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  });
  return cost;
}

std::string Cpl(const Bench& bench) {
  const std::vector<std::string> nodes = bench.Nodes();
  const auto middle = nodes.begin() + std::ssize(nodes) / 2;
  return Format("P1 {} 0 {} 0 line\n", Join({nodes.begin(), middle}, " "),
                Join({middle, nodes.end()}, " ")) +
         WriteCplCard("line", Lumped(PointOf(bench.words, 1e9)), Open(bench.words).Length()) +
         bench.Resistors();
}

}  // namespace

void BenchCircuits() {
  const Bench pair{kGaAsPair + "length=100m fmax=40g"};
  const std::string stream = BitStream() + ".tran 1p 100n\n";
  const Cost ours = Measure(pair.Cards() + stream);
  ShowRatio("GaAs pair, 100,000 steps", "CPL", ours.seconds, Measure(Cpl(pair) + stream).seconds,
            "s", "1.2");
  const Cost longer = Measure(pair.Cards() + BitStream() + ".tran 1p 1u\n", 1);
  ShowRatio("1,000,000 steps, time", "100,000 steps", longer.seconds, ours.seconds, "s", "");
  ShowRatio("1,000,000 steps, memory", "100,000 steps", longer.bytes, ours.bytes, "B", "1");
}

}  // namespace sdastrip::test
