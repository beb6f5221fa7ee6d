// Each reader on a large file of the usual kind, and on one ten times as large.
#include <array>
#include <cmath>

#include "sda/base/format.h"
#include "sda/base/text.h"
#include "tests/bench/bench.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

std::string Rows(int count, const std::function<std::string(double)>& row) {
  std::string text;
  for (int index = 1; index <= count; ++index) text += row(static_cast<double>(index) / count);
  return text;
}

struct Reader {
  std::string name;
  std::string arguments;  // Of the command, which reads the file f.s2p.
  int usual;
  std::function<std::string(int)> file;
};

std::vector<Reader> Readers() {
  return {
      {"netlist of 100,000 cards", "solve --from f.s2p", 100000,
       [](int count) {
         return "title\n.model a sdastrip(w=[1m] h=[1m] er=[4])\n" +
                Rows(count, [](double share) { return Format("R1 a b {}\n", share); });
       }},
      {"table of 10,000 points", "solve table=f.s2p", 10000,
       [](int count) {
         std::string points = Rows(count, [](double share) {
           return Format(R"({{"f":{},"R":[[1]],"L":[[4e-7]],"G":[[0]],"C":[[1e-10]]}},)",
                         1e10 * share);
         });
         points.pop_back();
         return R"({"format":"sdastrip-table","version":2,"R_dc":[[1]],"points":[)" + points + "]}";
       }},
      {"W element of 5,000 points", "import welement f.s2p -o t.json", 5000,
       [](int count) {
         return Format(
                    ".model t w modeltype=table n=1 lmodel=l cmodel=c\n.model c sp data=1 0 1e-10\n"
                    ".model l sp data={}\n",
                    count) +
                Rows(count, [](double share) { return Format("+ {} 4e-7\n", 1e10 * share); });
       }},
      {"Touchstone file of 10,000 points", "import touchstone f.s2p --length 0.1 -o t.json", 10000,
       [](int count) {
         return Rows(count, [](double share) {
           return Format("{0} 0 0 {1} {2} {1} {2} 0 0\n", 20.0 * share, std::exp(-share),
                         -4320.0 * share);
         });
       }},
      {"pulse of 100,000 rows", "pulse w=1m h=1m er=4 length=10m --sampled f.s2p", 100000,
       [](int count) {
         return Rows(count, [](double share) {
           return Format("{},{}\n", 2e-9 * share, std::exp(-400.0 * Square(share - 0.5)));
         });
       }}};
}

}  // namespace

void BenchReaders() {
  const Workspace workspace;
  for (const Reader& reader : Readers()) {
    std::array<double, 2> seconds{};
    std::array<double, 2> bytes{};
    for (const int large : {0, 1}) {
      workspace.Write("f.s2p", reader.file(reader.usual * (large == 1 ? 10 : 1)));
      const cli::ChildResult run =
          workspace.Shell("exec time -f %M sdastrip " + reader.arguments + " --threads 1");
      if (run.status != 0) throw std::runtime_error(reader.name + ": " + run.messages);
      seconds[large] = run.cpu_seconds;
      bytes[large] = 1024.0 * std::stod(Words(run.messages).back());
    }
    ShowRatio("Ten times a " + reader.name, "that file", seconds[1], seconds[0], "s", "12");
    ShowRatio("The same, memory", "that file", bytes[1], bytes[0], "B", "12");
  }
}

}  // namespace sdastrip::test
