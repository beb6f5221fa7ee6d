#include "models/board/scan.h"

#include <algorithm>
#include <set>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

// The work grows as the cube of their number.
constexpr std::size_t kMostEnds = 64;

// The work for a pair grows as the square of this.
constexpr double kMostRisesOfDelay = 500.0;

using RoutePair = std::pair<int, int>;

NetFigures FiguresOf(const Board& board, const Survey& survey, int route) {
  NetFigures net{.route = route, .ends = EndsOf(board.routes[route])};
  std::vector<std::pair<double, double>> impedances;
  double length = 0.0;
  for (const SurveyedBranch& branch : survey.routes[route]) {
    for (const Cell& cell : branch.cells) {
      impedances.emplace_back(cell.Impedance(), cell.Length());
      length += cell.Length();
      net.impedance += (cell.Impedance() - net.impedance) * cell.Length() / length;
      net.delay += cell.Delay();
    }
  }
  net.impedances = RangeOf(std::move(impedances));
  return net;
}

std::string WhyNotScanned(const NetFigures& net, double rise) {
  if (net.ends.size() > kMostEnds) {
    return Format("it has {} ends, and the limit is {}; if it is a supply, name it after --grounds",
                  net.ends.size(), kMostEnds);
  }
  if (net.delay > kMostRisesOfDelay * rise) {
    return Format("its delay is {}, and the limit is {:g} rise times", Engineering(net.delay, "s"),
                  kMostRisesOfDelay);
  }
  return "";
}

// The scan only estimates dispersion, which grows with the time that a wave takes to the plane.
void WarnOfFastEdge(const Board& board, const Survey& survey, int route, double rise,
                    Diagnostics& diagnostics) {
  constexpr double kLeastRiseInCrossings = 8.0;
  constexpr double kNotableLength = 3e-3;
  double length = 0.0;
  for (const SurveyedBranch& branch : survey.routes[route]) {
    for (const Cell& cell : branch.cells) {
      const LocalLine line = LocalLineOf(board, cell);
      const double height = std::min(line.heights[0], line.heights[1]);
      const double least =
          kLeastRiseInCrossings * height * std::sqrt(line.permittivity) / kLightSpeed;
      if (line.HasPlane() && rise < least) length += cell.Length();
      if (length < kNotableLength) continue;
      diagnostics.push_back(
          {Code::kFastEdge,
           Format(
               "a rise time of {} is too fast for the scan where a track lies {} from its plane, "
               "as net {} does; it needs {} or more",
               Engineering(rise, "s"), Engineering(height, "m"),
               Printable(board.routes[route].name), Engineering(least, "s"))});
      return;
    }
  }
}

struct Choice {
  std::set<int> all;
  std::set<int> own;  // This shard's.

  bool Takes(int route, int other) const {
    const auto [first, second] = std::minmax(route, other);
    return own.contains(all.contains(first) ? first : second);
  }
};

std::set<RoutePair> NeighbouringRoutes(const Survey& survey, const Choice& choice) {
  std::set<RoutePair> pairs;
  for (const std::vector<SurveyedBranch>& branches : survey.routes) {
    for (const SurveyedBranch& branch : branches) {
      for (const Cell& cell : branch.cells) {
        for (const Strand& neighbour : cell.neighbours) {
          if (neighbour.route != cell.own.route && choice.Takes(cell.own.route, neighbour.route))
            pairs.insert(std::minmax(cell.own.route, neighbour.route));
        }
      }
    }
  }
  return pairs;
}

std::vector<RoutePair> PartnersAmong(const Board& board, const Choice& choice) {
  std::vector<std::string> names;
  for (const Route& route : board.routes) names.push_back(route.name);
  std::vector<RoutePair> partners = DifferentialPairs(names);
  std::erase_if(partners,
                [&](const RoutePair& pair) { return !choice.Takes(pair.first, pair.second); });
  return partners;
}

}  // namespace

BoardScan ScanBoard(const Board& board, const std::vector<int>& routes, Shard shard, double rise,
                    const ForEach& for_each, Diagnostics& diagnostics) {
  const auto start = routes.begin() + shard.First(std::ssize(routes));
  const Choice choice{{routes.begin(), routes.end()},
                      {start, start + shard.Size(std::ssize(routes))}};
  Survey survey = CutRoutes(board, RoutesMatching(board, {}), Neighbourhood::kNear, for_each);
  std::set<RoutePair> neighbours = NeighbouringRoutes(survey, choice);
  const std::vector<RoutePair> partners = PartnersAmong(board, choice);
  std::set<int> needed = choice.own;
  for (const auto& [first, second] : neighbours) needed.insert({first, second});
  for (const auto& [first, second] : partners) {
    needed.insert({first, second});
    neighbours.erase(std::minmax(first, second));
  }
  SolveRoutes(board, {needed.begin(), needed.end()}, for_each, survey);

  BoardScan scan;
  if (shard.part == 1) scan.skipped = board.skipped;
  for (const std::unique_ptr<BoardSection>& section : survey.sections)
    scan.sections += section->solved ? 1 : 0;
  std::map<int, NetFigures> nets;
  for (int route = 0; route < std::ssize(board.routes); ++route) {
    const std::string& name = board.routes[route].name;
    std::string failure = survey.failures[route];
    if (needed.contains(route) && failure.empty())
      failure = WhyNotScanned(nets[route] = FiguresOf(board, survey, route), rise);
    if (!failure.empty()) {
      nets.erase(route);
      diagnostics.push_back(
          {Code::kLeftOut, Format("net {} is not scanned: {}", Printable(name), failure), name});
    }
    if (choice.all.contains(route) ? !choice.own.contains(route) : shard.part > 1) continue;
    if (!failure.empty() || !choice.all.contains(route)) {
      scan.skipped.push_back({name, failure.empty() ? "--nets does not name it" : failure});
    } else {
      scan.nets.push_back(nets[route]);
      const std::vector<PlaneGap> gaps = PlaneGapsOf(board, survey, route);
      scan.gaps.insert(scan.gaps.end(), gaps.begin(), gaps.end());
      Append(RouteDiagnostics(board, route, gaps), diagnostics);
      WarnOfFastEdge(board, survey, route, rise, diagnostics);
    }
  }
  const auto has_both = [&](const RoutePair& pair) {
    return nets.contains(pair.first) && nets.contains(pair.second);
  };
  for (const RoutePair& pair : partners) {
    if (has_both(pair))
      scan.differential_pairs.push_back(FiguresOfPair(survey, nets[pair.first], nets[pair.second]));
  }

  std::vector<RoutePair> pairs;
  std::ranges::copy_if(neighbours, std::back_inserter(pairs), has_both);
  std::vector<std::optional<CoupledPair>> results(pairs.size());
  std::vector<Diagnostics> doubts(pairs.size());
  for_each("pair of nets", std::ssize(pairs), [&](Index index) {
    results[index] = CrosstalkBetween(board, survey, nets.at(pairs[index].first),
                                      nets.at(pairs[index].second), rise, doubts[index]);
    doubts[index] = FirstOfEach(doubts[index]);
  });
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    if (results[index]) scan.pairs.push_back(std::move(*results[index]));
    Append(doubts[index], diagnostics);
  }
  diagnostics = FirstOfEach(diagnostics);
  std::ranges::stable_sort(scan.pairs, std::greater(), &CoupledPair::Peak);
  return scan;
}

}  // namespace sdastrip
