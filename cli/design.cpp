#include "cli/design.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "cli/design_report.h"
#include "cli/output/console.h"
#include "cli/output/report.h"
#include "models/quantities.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {
namespace {

// The varied parameter of one line.
class Knob {
 public:
  Knob(const Arguments& arguments, LineInput input)
      : input_(std::move(input)),
        name_(arguments.Text("vary")),
        against_(arguments.Text("against")),
        target_(ParseTarget(name_)) {
    if (target_.parameter->type != ParameterType::kNumber &&
        target_.parameter->type != ParameterType::kList) {
      throw InputError(Format("--vary = '{}': must name a number that can change by degrees",
                              target_.parameter->name));
    }
    if (!against_.empty()) sum_ = GetTarget(ParseTarget(against_), At(0.0).card);
    grid_ = arguments.Has("range") ? GivenGrid(arguments.Text("range"))
            : sum_                 ? SharingGrid(*sum_)
                                   : OpenGrid();
  }

  const std::vector<double>& Grid() const { return grid_; }
  std::optional<double> Sum() const { return sum_; }
  LineInput At(double value) const { return input_.With(name_, value, against_); }
  std::string Describe(double value) const {
    return Format("{} = {}", name_, Engineering(value, UnitOf(target_.parameter->quantity)));
  }

 private:
  static constexpr int kPoints = 60;

  static std::vector<double> Between(double from, double to) {
    return ParsePoints(
        "--range",
        Format("{}:{}:{}{}", from, to, kPoints, from > 0.0 && to > 20.0 * from ? ":log" : ""),
        Quantity::kRatio);
  }

  std::vector<double> GivenGrid(const std::string& text) const {
    const std::vector<double> ends =
        ParsePoints("--range", Join(Split(text, ":"), ","), target_.parameter->quantity);
    if (ends.size() != 2 || ends[0] >= ends[1])
      throw InputError(Format("--range = '{}': must be LOW:HIGH", Printable(text)));
    return Between(ends[0], ends[1]);
  }

  // Denser towards the ends, where a thin layer changes the field quickly.
  static std::vector<double> SharingGrid(double sum) {
    std::vector<double> grid;
    for (int index = 1; index < kPoints; ++index)
      grid.push_back(sum * Square(std::sin(0.5 * kPi * index / kPoints)));
    return grid;
  }

  // A length runs from a hundredth of the smallest feature to thirty times the largest.
  std::vector<double> OpenGrid() const {
    const Parameter& parameter = *target_.parameter;
    if (parameter.quantity != Quantity::kLength)
      return Between(parameter.lowest, std::min(parameter.highest, 100.0));
    std::vector<double> sizes;
    for (const std::string_view name : {"w", "s", "h", "h_above"}) {
      const auto entry = input_.card.find(name);
      if (entry == input_.card.end()) continue;
      std::copy_if(entry->second.numbers.begin(), entry->second.numbers.end(),
                   std::back_inserter(sizes), [](double size) { return size > 0.0; });
    }
    if (sizes.empty()) sizes.push_back(1e-3);
    const auto [smallest, largest] = std::minmax_element(sizes.begin(), sizes.end());
    return Between(*smallest / 100.0, *largest * 30.0);
  }

  LineInput input_;
  std::string name_;
  std::string against_;
  Target target_;
  std::optional<double> sum_;
  std::vector<double> grid_;
};

// Throws why, unless some value of the knob makes a line that the goal applies to.
void RequireDesignable(const Knob& knob, const Goal& goal) {
  const auto check = [&](double value) {
    Diagnostics shown_later;
    const LineSource line = knob.At(value).Open(1, shown_later);
    if (line.IsStored())
      throw InputError("a stored table cannot be redesigned; give the cross-section");
    goal.require(line);
  };
  for (const double value : knob.Grid()) {
    try {
      return check(value);
    } catch (const InputError&) {
      continue;
    }
  }
  check(knob.Grid()[knob.Grid().size() / 2]);
}

Finding Find(const Knob& knob, const Goal& goal, double frequency, int threads,
             Diagnostics& diagnostics) {
  const auto evaluate = [&](double value, Diagnostics& own) {
    LineSource line = knob.At(value).Open(1, own);
    goal.require(line);
    return goal.objective(line, frequency, own);
  };
  std::map<double, std::string> failures;
  std::mutex failures_mutex;
  const Objective objective = [&](double value) {
    try {
      Diagnostics of_no_solution;
      return evaluate(value, of_no_solution);
    } catch (const ComputationError& error) {
      const std::lock_guard<std::mutex> lock(failures_mutex);
      failures[value] = error.Reason();
    } catch (const InputError&) {
      // No such line can be built, so it is no solution.
    }
    return std::nan("");
  };
  std::optional<Search> search = FindRoots(objective, knob.Grid(), goal.tolerance, threads);
  // If no value makes a valid line, evaluating this one throws the reason.
  if (!search) search = Search{{}, {}, {knob.Grid()[knob.Grid().size() / 2]}};
  Finding finding{0, frequency, *search, {}, knob.Sum()};
  for (const double root : search->roots)
    finding.solutions.push_back({root, evaluate(root, diagnostics)});
  if (finding.solutions.empty())
    finding.search.nearest.value = evaluate(search->nearest.place, diagnostics);
  if (goal.minimise) finding.solutions = {finding.search.nearest};
  if (!failures.empty()) {
    diagnostics.push_back(
        {Code::kSearchGap,
         Format("the line could not be solved for {} values from {} to {}, where a solution may "
                "hide: {}",
                failures.size(), knob.Describe(failures.begin()->first),
                knob.Describe(failures.rbegin()->first), failures.begin()->second)});
  }
  for (const double jump : search->jumps) {
    diagnostics.push_back({Code::kSearchGap,
                           Format("at {} the result jumps across the goal, as a mode changes its "
                                  "nature; that is no solution",
                                  knob.Describe(jump)),
                           "jump"});
  }
  return finding;
}

std::string WhyNone(const Findings& findings, const Finding& finding) {
  const std::vector<Sample>& scan = finding.search.scan;
  const auto show = [&](double place) { return Engineering(place, findings.varied.unit); };
  const bool always = std::all_of(scan.begin(), scan.end(), [&](const Sample& sample) {
    return std::abs(sample.value) < findings.goal.tolerance;
  });
  return Format("{} value of {} from {} to {} {}{}", always ? "every" : "no", findings.varied.name,
                show(scan.front().place), show(scan.back().place), findings.goal.wish,
                always ? "" : "; the best match is at " + show(finding.search.nearest.place));
}

}  // namespace

std::vector<Option> DesignOptions(const std::vector<Option>& own) {
  std::vector<Option> options =
      LineOptions(own,
                  {{"vary", "NAME", "the parameter to choose, such as w or h2"},
                   {"against", "NAME", "keep the sum of this and the varied one fixed"},
                   {"range", "LOW:HIGH",
                    "where to search; by default a hundredth to thirty times the line's sizes"},
                   {"freq", "LIST", "frequencies; 1GHz by default"},
                   SweepOption()},
                  ReportOptions());
  return options;
}

bool Design(const Arguments& arguments, const Goal& goal) {
  const LineInput input = ReadLineInput(arguments);
  if (!arguments.Has("vary"))
    throw InputError("--vary is missing: name the parameter to choose, such as w or h2");
  const std::vector<double> frequencies = arguments.Points("freq", Quantity::kFrequency, "1GHz");
  const std::string varied = Lower(arguments.Text("vary"));
  Findings findings{goal,
                    Sweep(arguments, Sweep::Names::kOfLine),
                    {varied, std::string(UnitOf(ParseTarget(varied).parameter->quantity))},
                    Lower(arguments.Text("against"))};
  findings.all.resize(findings.sweep.SizeWith(std::ssize(frequencies)));
  ForEachPoint(findings.sweep, arguments.Threads(), [&](Index point) {
    RequireDesignable(Knob(arguments, input.At(findings.sweep, point)), goal);
  });
  ForEachLine(arguments, input, findings.sweep,
              [&](Index point, const LineInput& line, int threads, Diagnostics& diagnostics) {
                const Knob knob(arguments, line);
                Index place = point * std::ssize(frequencies);
                for (const double frequency : frequencies) {
                  Finding& finding = findings.all[place++] =
                      Find(knob, goal, frequency, threads, diagnostics);
                  finding.sweep_point = point;
                }
              });
  bool all_solved = true;
  for (const Finding& finding : findings.all) {
    if (!finding.solutions.empty()) continue;
    if (findings.all.size() == 1) Show({{Code::kNoSolution, WhyNone(findings, finding)}});
    all_solved = false;
  }
  if (!all_solved && findings.all.size() > 1)
    Show({{Code::kNoSolution,
           Format("at some points no value of {} {}; the best match is given there", varied,
                  goal.wish)}});
  Emit(arguments, {nullptr, [&] { return FindingTable(findings); },
                   [&] { return FindingJson(findings); }, [&] { return FindingPanels(findings); }});
  return all_solved;
}

}  // namespace sdastrip::cli
