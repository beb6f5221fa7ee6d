#include "cli/comparison.h"

#include <algorithm>

#include "cli/output/console.h"
#include "cli/spice/simulation.h"
#include "models/analysis/pulse_response.h"
#include "models/card_text.h"
#include "models/files/cpl_card.h"
#include "models/files/ladder_netlist.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {

Comparison::Comparison(const Arguments& arguments, LineSource line, Warnings& warnings)
    : line_(std::move(line)), ends_(arguments), threads_(arguments.Threads()) {
  RequireLength(line_.Given());
  if (ends_.source == 0.0 || ends_.load == 0.0)
    throw InputError("--source and --load must be above 0 ohm");
  if (arguments.Has("rise")) {
    arguments.Forbid({"gaussian"}, "beside --rise");
    const double rise = arguments.Positive("rise", Quantity::kTime);
    source_ = {{2.0 * rise, 3.0 * rise}, {0.0, 1.0}};
    source_card_ = Format("V1 source 0 pwl(0 0 {:.12g} 0 {:.12g} 1)\n", 2.0 * rise, 3.0 * rise);
  } else {
    const double width = arguments.Positive("gaussian", Quantity::kTime, 30e-12);
    source_ = GaussianPulse(width, width * 20.0 / 3.0);
    source_card_ =
        Format("B1 source 0 v=exp(-ln(2)*((time-{:.12g})/{:.12g})^2)\n", width * 20.0 / 3.0, width);
  }
  const std::shared_ptr<const LineTable> table = line_.Table(Bandwidth(source_), warnings);
  lumped_ = Lumped(line_
                       .Solve({arguments.NotNegative("freq", Quantity::kFrequency,
                                                     std::min(1e9, Bandwidth(source_) / 6.0))},
                              warnings)
                       .front());
  const double step = ResolvingStep(source_) / 2.0;
  const double stop = source_.times.back() + 2.0 * EdgeTime(source_) +
                      3.1 * PulseDelays(*table, line_.Length(), source_).slowest;
  grid_ = {0.0, step, static_cast<Index>(std::min(stop / step, 1e15))};
  const Index strips = line_.Conductors();
  exact_ = ExactResponse(
      source_, grid_,
      TerminatedLine(*table, line_.Length(), ends_.ByPort(strips), Vector::Unit(2 * strips, 0)),
      threads_);
}

double Comparison::ErrorOf(const std::vector<Waveform>& ports) const {
  Vector errors(ports.size());
  for (Index port = 0; port < errors.size(); ++port)
    errors(port) = LargestDifference(ports[port], exact_[port]);
  return errors.maxCoeff<Eigen::PropagateNaN>();
}

std::string Comparison::BenchCards() const {
  const Index strips = line_.Conductors();
  std::string cards = source_card_;
  for (Index port = 0; port < 2 * strips; ++port) {
    cards += Format("R{0} {0} {1} {2:.12g}\n.save v({0})\n", PortName(port, strips),
                    port == 0 ? "source" : "0", ends_.ByPort(strips)(port));
  }
  return cards + Format(".tran {:.6g} {:.9g}\n", 2.0 * grid_.step, exact_.front().times.back());
}

std::vector<Contender> Comparison::Contenders(const std::vector<int>& ladders,
                                              Warnings& warnings) const {
  const Index strips = line_.Conductors();
  std::array<std::string, 2> pins;
  for (Index port = 0; port < 2 * strips; ++port)
    pins[port / strips] += PortName(port, strips) + " ";
  const std::string instance = Format("A1 [{}] 0 [{}] 0 line\n", pins[0], pins[1]);
  Line line{line_.Section(), "", line_.Length(), line_.Given().fit};
  if (line_.IsStored())
    warnings.emplace_back("the element is built from the cross-section that the table records");
  std::vector<Contender> contenders{
      {"sdastrip", 0, instance + WriteCardText("line", CardOf(line))}};
  line.section.dispersive = false;
  if (line.section.kind != LineKind::kSlot)
    contenders.push_back({"dispersion=false", 0, instance + WriteCardText("line", CardOf(line))});
  for (const int sections : ladders) {
    contenders.push_back({Format("ladder {}", sections), sections,
                          Format("X1 {}0 {}0 line\n", pins[0], pins[1]) +
                              WriteLadder("line", lumped_, line.length, sections)});
  }
  if (strips <= kMostCplConductors) {
    contenders.push_back({"CPL", 0,
                          Format("P1 {}0 {}0 line\n", pins[0], pins[1]) +
                              WriteCplCard("line", lumped_, line.length)});
  } else {
    warnings.push_back(
        Format("CPL is left out: it takes at most {} conductors", kMostCplConductors));
  }
  std::vector<Simulation> runs(contenders.size());
  ForEachWithProgress(std::ssize(runs), threads_, [&](Index index) {
    runs[index] = Simulate(ParseDeck("compare\n" + contenders[index].cards + BenchCards(), "."));
  });
  runs.front().Check();
  for (std::size_t index = 0; index < runs.size(); ++index) {
    Contender& contender = contenders[index];
    if (!runs[index].failure.empty()) {
      warnings.push_back(Format("{} is left out, as it did not run: {}", contender.name,
                                runs[index].alerts.empty()
                                    ? runs[index].failure
                                    : Printable(runs[index].alerts.front())));
      continue;
    }
    for (Index port = 0; port < 2 * strips; ++port)
      contender.ports.push_back(runs[index].Last("tran").WaveformOf(PortName(port, strips)));
    contender.error = ErrorOf(contender.ports);
    contender.seconds = runs[index].cpu_seconds;
  }
  std::erase_if(contenders, [](const Contender& contender) { return contender.ports.empty(); });
  return contenders;
}

// A short ladder's own dispersion may happen to mimic the line's, so the error need not fall
// steadily.
LadderVerdict Comparison::JudgeLadders(double tolerance) const {
  const auto error_of = [&](int sections) {
    try {
      return ErrorOf(ExactResponse(
          source_, grid_,
          TerminatedLadder(lumped_, line_.Length(), sections, ends_.ByPort(line_.Conductors())),
          threads_, tolerance / 30.0));
    } catch (const ComputationError&) {
      return 1.0;  // It rings on at its cut-off.
    }
  };
  LadderVerdict verdict{std::nullopt, 1.0};
  // Fewer sections than this have their cut-off within the signal's band.
  const double delay =
      line_.Length() * std::sqrt(lumped_.inductance(0, 0) * lumped_.capacitance(0, 0));
  int too_few = std::min(static_cast<int>(std::min(0.5 * delay * Bandwidth(source_), 1e9)),
                         kMostSections - 1);
  for (int enough = too_few + 1; enough <= kMostSections;
       too_few = enough, enough += 1 + enough / (enough < 2000 ? 4 : 1)) {
    verdict.least_error = std::min(verdict.least_error, error_of(enough));
    if (verdict.least_error > tolerance) continue;
    while (enough - too_few > 1) {
      const int middle = (enough + too_few) / 2;
      (error_of(middle) <= tolerance ? enough : too_few) = middle;
    }
    verdict.sections = enough;
    break;
  }
  return verdict;
}

}  // namespace sdastrip::cli
