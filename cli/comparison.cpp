#include "cli/comparison.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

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

Comparison::Comparison(const Arguments& arguments, LineSource line, Diagnostics& diagnostics)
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
  const std::shared_ptr<const LineTable> table = line_.Table(Bandwidth(source_), diagnostics);
  const double frequency =
      arguments.NotNegative("freq", Quantity::kFrequency, std::min(1e9, Bandwidth(source_) / 6.0));
  lumped_ = Lumped(line_.SolveOrStatic({frequency}, diagnostics).front(), diagnostics);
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

std::string Comparison::Pins(bool bracketed) const {
  const Index strips = line_.Conductors();
  std::array<std::string, 2> pins;
  for (Index port = 0; port < 2 * strips; ++port)
    pins[port / strips] += PortName(port, strips) + " ";
  return bracketed ? Format("[{}] 0 [{}] 0 line\n", pins[0], pins[1])
                   : Format("{}0 {}0 line\n", pins[0], pins[1]);
}

Contender Comparison::Ladder(int sections) const {
  return {Format("ladder {}", sections), sections,
          "X1 " + Pins(false) + WriteLadder("line", lumped_, line_.Length(), sections)};
}

Simulation Comparison::Try(Contender& contender) const {
  Simulation run = Simulate(ParseDeck("compare\n" + contender.cards + BenchCards(), "."));
  if (!run.failure.empty()) return run;
  const Index strips = line_.Conductors();
  for (Index port = 0; port < 2 * strips; ++port)
    contender.ports.push_back(run.Last("tran").WaveformOf(PortName(port, strips)));
  contender.error = ErrorOf(contender.ports);
  contender.seconds = run.cpu_seconds;
  return run;
}

std::vector<Contender> Comparison::Contenders(const std::vector<int>& ladders,
                                              Diagnostics& diagnostics) const {
  const std::string instance = "A1 " + Pins(true);
  Line line{line_.Section(), "", line_.Length(), line_.Given().fit};
  if (line_.IsStored())
    diagnostics.push_back({Code::kAssumed,
                           "the element is built from the cross-section that the table records",
                           "table"});
  std::vector<Contender> contenders{
      {"sdastrip", 0, instance + WriteCardText("line", CardOf(line))}};
  line.section.dispersive = false;
  if (line.section.kind != LineKind::kSlot)
    contenders.push_back({"dispersion=false", 0, instance + WriteCardText("line", CardOf(line))});
  for (const int sections : ladders) contenders.push_back(Ladder(sections));
  if (line_.Conductors() <= kMostCplConductors) {
    contenders.push_back(
        {"CPL", 0, "P1 " + Pins(false) + WriteCplCard("line", lumped_, line.length)});
  } else {
    diagnostics.push_back(
        {Code::kLeftOut,
         Format("CPL is left out: it takes at most {} conductors", kMostCplConductors), "CPL"});
  }
  std::vector<Simulation> runs(contenders.size());
  ForEachWithProgress(std::ssize(runs), threads_,
                      [&](Index index) { runs[index] = Try(contenders[index]); });
  runs.front().Check();
  for (std::size_t index = 0; index < runs.size(); ++index) {
    const Simulation& run = runs[index];
    if (run.failure.empty()) continue;
    diagnostics.push_back({Code::kLeftOut,
                           Format("{} is left out, as it did not run: {}", contenders[index].name,
                                  run.alerts.empty() ? run.failure : Printable(run.alerts.front())),
                           contenders[index].name});
  }
  std::erase_if(contenders, [](const Contender& contender) { return contender.ports.empty(); });
  return contenders;
}

// A short ladder's own dispersion may happen to mimic the line's, so the error need not fall
// steadily.
LadderVerdict Comparison::JudgeExactLadders(double tolerance) const {
  const auto error_of = [&](int sections) {
    try {
      return ErrorOf(ExactResponse(
          source_, grid_,
          TerminatedLadder(lumped_, line_.Length(), sections, ends_.ByPort(line_.Conductors())),
          threads_, tolerance / 30.0));
    } catch (const ComputationError&) {
      return std::numeric_limits<double>::infinity();  // It rings on at its cut-off.
    }
  };
  LadderVerdict verdict;
  // Fewer sections than this have their cut-off within the signal's band.
  const double delay =
      line_.Length() * std::sqrt(lumped_.inductance(0, 0) * lumped_.capacitance(0, 0));
  int too_few = std::min(static_cast<int>(std::min(0.5 * delay * Bandwidth(source_), 1e9)),
                         kMostSections - 1);
  for (int enough = too_few + 1; enough <= kMostSections;
       too_few = enough, enough += 1 + enough / (enough < 2000 ? 4 : 1)) {
    const double error = error_of(enough);
    if (std::isfinite(error))
      verdict.least_error = std::min(verdict.least_error.value_or(error), error);
    if (error > tolerance) continue;
    while (enough - too_few > 1) {
      const int middle = (enough + too_few) / 2;
      (error_of(middle) <= tolerance ? enough : too_few) = middle;
    }
    verdict.sections = enough;
    break;
  }
  return verdict;
}

LadderVerdict Comparison::JudgeLadders(double tolerance,
                                       const std::vector<Contender>& contenders) const {
  // Sections times the square of the strips; beyond this a run takes minutes.
  constexpr Index kAffordable = 4000;
  constexpr int kMostTries = 12;
  std::map<int, double> errors;
  for (const Contender& contender : contenders) {
    if (contender.sections > 0) errors[contender.sections] = contender.error;
  }
  const auto meets = [&](int sections) {
    if (!errors.contains(sections)) {
      Contender ladder = Ladder(sections);
      errors[sections] =
          Try(ladder).failure.empty() ? ladder.error : std::numeric_limits<double>::infinity();
    }
    return errors[sections] <= tolerance;
  };
  const auto is_affordable = [&](int sections) {
    return sections * Square(line_.Conductors()) <= kAffordable;
  };
  LadderVerdict verdict = JudgeExactLadders(tolerance);
  for (int tries = 0; verdict.sections; ++tries) {
    const int sections = *verdict.sections;
    verdict.is_simulated = is_affordable(sections) || errors.contains(sections);
    if (!verdict.is_simulated || meets(sections)) break;
    verdict.sections =
        tries < kMostTries ? std::optional(sections + 1 + tries * sections / 40) : std::nullopt;
    verdict.least_error.reset();
  }
  for (const auto& [sections, error] : errors) {
    if (error <= tolerance && sections < verdict.sections.value_or(kMostSections + 1))
      verdict = {sections};
    if (std::isfinite(error))
      verdict.least_error = std::min(verdict.least_error.value_or(error), error);
  }
  return verdict;
}

}  // namespace sdastrip::cli
