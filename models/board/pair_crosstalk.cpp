#include "models/board/pair_crosstalk.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "models/board/step_peaks.h"

namespace sdastrip {
namespace {

constexpr double kLeastCrosstalk = 1e-4;

// The strongest backward coupling in a piece between strands of different nets, and those two.
struct StrongestTwo {
  double backward = -1.0;
  const Strand* first = nullptr;
  const Strand* second = nullptr;

  double Length() const { return (first->Extent().Size() + second->Extent().Size()) / 2.0; }
};

StrongestTwo StrongestIn(const Piece& piece) {
  StrongestTwo strongest;
  for (const Strand& first : piece.strands) {
    for (const Strand& second : piece.strands) {
      const double backward = piece.section->solved->Backward(first.signal, second.signal);
      if (first.route < second.route && backward > strongest.backward)
        strongest = {backward, &first, &second};
    }
  }
  return strongest;
}

// The coupling from which a piece counts in a pair's coupled length, so that a distant run does
// not.
double NotableCoupling(const std::vector<Piece>& pieces) {
  constexpr double kOfStrongest = 0.047;
  std::vector<std::pair<double, double>> couplings;
  for (const Piece& piece : pieces) {
    const StrongestTwo two = StrongestIn(piece);
    couplings.emplace_back(two.backward, two.Length());
  }
  return pieces.empty() ? 0.0 : kOfStrongest * RangeOf(std::move(couplings)).to;
}

// How many lines and inductors lie between a node and each other one.
std::vector<int> HopsFrom(const BoardCircuit& circuit, int start) {
  std::vector<std::vector<int>> next(circuit.capacitances.size());
  const auto link = [&](int first, int second) {
    next[first].push_back(second);
    next[second].push_back(first);
  };
  for (const auto& [stretch, nodes] : circuit.lines) {
    for (std::size_t strand = 0; strand < nodes[0].size(); ++strand)
      link(nodes[0][strand], nodes[1][strand]);
  }
  for (const SeriesInductor& inductor : circuit.inductors)
    link(inductor.nodes[0], inductor.nodes[1]);
  std::vector<int> hops(next.size());
  hops[start] = 1;
  for (std::deque<int> waiting{start}; !waiting.empty(); waiting.pop_front()) {
    for (const int node : next[waiting.front()]) {
      if (hops[node] > 0) continue;
      hops[node] = hops[waiting.front()] + 1;
      waiting.push_back(node);
    }
  }
  return hops;
}

// Two ends are near if the waves from them pass through the coupled lines the same way.
bool AreNear(const BoardCircuit& circuit, const std::vector<Stretch>& stretches,
             const std::vector<int>& first_hops, const std::vector<int>& second_hops) {
  double agreement = 0.0;
  for (const auto& [number, nodes] : circuit.lines) {
    const Stretch& stretch = stretches[number];
    for (Index first = 0; first < std::ssize(nodes[0]); ++first) {
      for (Index second = 0; second < std::ssize(nodes[0]); ++second) {
        agreement += stretch.Length() * stretch.values.inductance(first, second) *
                     (first_hops[nodes[1][first]] - first_hops[nodes[0][first]]) *
                     (second_hops[nodes[1][second]] - second_hops[nodes[0][second]]);
      }
    }
  }
  return agreement >= 0.0;
}

// Says where and for how long the pair is coupled. Returns a bound of its crosstalk.
double Locate(const Board& board, const std::vector<Piece>& pieces, double rise,
              CoupledPair& pair) {
  double bound = 0.0;
  double largest = -1.0;
  const double notable = NotableCoupling(pieces);
  for (const Piece& piece : pieces) {
    const StrongestTwo two = StrongestIn(piece);
    const SolvedProfile& solved = *piece.section->solved;
    const double share = two.Length() / rise *
                         (2.0 * std::abs(two.backward) * solved.Delay(two.first->signal) +
                          std::abs(solved.Forward(two.first->signal, two.second->signal)));
    if (two.backward >= notable) pair.coupled_length += two.Length();
    bound += share;
    for (const Strand* const strand : {two.first, two.second})
      pair.encounters.push_back({*strand, two.backward});
    if (share <= largest) continue;
    largest = share;
    const auto middle = [&](const Strand& strand) {
      return board.routes[strand.route].branches[strand.branch].At(strand.Extent().Middle());
    };
    pair.place = (middle(*two.first) + middle(*two.second)) / 2.0;
    pair.layer = board.routes[two.first->route].branches[two.first->branch].Layer();
  }
  return bound;
}

}  // namespace

std::vector<Claim> ClaimsBetween(const Survey& survey, int first, int second) {
  // Rounded, so that two cells that see each other alike keep their order.
  constexpr double kStrengthStep = 1e-7;
  std::multimap<double, Claim, std::greater<>> by_strength;
  for (const auto& [route, other] : {std::pair(first, second), {second, first}}) {
    for (const SurveyedBranch& branch : survey.routes[route]) {
      for (const Cell& cell : branch.cells) {
        Claim claim{&cell};
        double strength = 0.0;
        for (const Strand& neighbour : cell.neighbours) {
          if (neighbour.route != other) continue;
          claim.neighbours.push_back(neighbour);
          strength += cell.section->solved->Backward(cell.own.signal, neighbour.signal);
        }
        if (!claim.neighbours.empty())
          by_strength.emplace(std::round(strength / kStrengthStep), std::move(claim));
      }
    }
  }
  std::vector<Claim> claims;
  for (auto& [strength, claim] : by_strength) claims.push_back(std::move(claim));
  return claims;
}

std::optional<CoupledPair> CrosstalkBetween(const Board& board, const Survey& survey,
                                            const NetFigures& first, const NetFigures& second,
                                            double rise, Diagnostics& diagnostics) {
  constexpr double kClearlyLower = 0.98;
  const bool is_turned = second.impedance < kClearlyLower * first.impedance;
  const NetFigures& aggressor = is_turned ? second : first;
  const NetFigures& victim = is_turned ? first : second;
  CoupledPair pair{aggressor.route, victim.route};
  std::vector<Piece> pieces =
      CoupledPieces(survey, ClaimsBetween(survey, first.route, second.route));
  if (Locate(board, pieces, rise, pair) < kLeastCrosstalk) return std::nullopt;

  const std::vector<int> routes{first.route, second.route};
  std::vector<Stretch> stretches = Merged(survey, std::move(pieces), rise);
  for (Stretch& single : Merged(survey, SinglePieces(survey, routes, stretches), rise))
    stretches.push_back(std::move(single));
  std::set<std::pair<int, int>> loaded;
  for (const NetFigures* const net : {&first, &second}) {
    for (const int node : net->ends) loaded.emplace(net->route, node);
  }
  const BoardCircuit circuit = JoinStretches(board, survey, routes, stretches, rise, loaded);
  Append(circuit.doubts, diagnostics);
  const auto ports_of = [&](const NetFigures& net) {
    std::vector<MatchedPort> ports;
    for (const int node : net.ends)
      ports.push_back({circuit.nodes_of_routes.at(net.route)[node], net.impedance});
    return ports;
  };
  const std::vector<MatchedPort> sources = ports_of(aggressor);
  const std::vector<MatchedPort> observers = ports_of(victim);
  // A matched source launches half its current into the line.
  const Matrix peaks =
      StepPeaks(circuit, stretches, sources, observers, rise, 1.1 * (first.delay + second.delay)) *
      (2.0 / aggressor.impedance);
  std::vector<std::vector<int>> hops;
  hops.reserve(observers.size());
  for (const MatchedPort& observer : observers) hops.push_back(HopsFrom(circuit, observer.node));
  for (Index source = 0; source < peaks.rows(); ++source) {
    const std::vector<int> source_hops = HopsFrom(circuit, sources[source].node);
    for (Index observer = 0; observer < peaks.cols(); ++observer) {
      double& peak =
          AreNear(circuit, stretches, source_hops, hops[observer]) ? pair.near : pair.far;
      peak = std::max(peak, peaks(source, observer));
    }
  }
  return pair;
}

DifferentialPair FiguresOfPair(const Survey& survey, const NetFigures& positive,
                               const NetFigures& negative) {
  DifferentialPair pair{.positive = positive.route,
                        .negative = negative.route,
                        .skew = positive.delay - negative.delay};
  std::vector<std::pair<double, double>> impedances;
  const std::vector<Piece> pieces =
      CoupledPieces(survey, ClaimsBetween(survey, positive.route, negative.route));
  const double notable = NotableCoupling(pieces);
  for (const Piece& piece : pieces) {
    const StrongestTwo two = StrongestIn(piece);
    if (two.backward < notable) continue;
    const SolvedProfile& solved = *piece.section->solved;
    const int first = two.first->signal;
    const int second = two.second->signal;
    const double impedance = solved.Impedance(first, first) + solved.Impedance(second, second) -
                             2.0 * solved.Impedance(first, second);
    impedances.emplace_back(impedance, two.Length());
    pair.coupled_length += two.Length();
    pair.impedance += (impedance - pair.impedance) * two.Length() / pair.coupled_length;
  }
  if (impedances.empty()) {
    pair.impedance = positive.impedance + negative.impedance;
    impedances.emplace_back(pair.impedance, 1.0);
  }
  pair.impedances = RangeOf(std::move(impedances));
  return pair;
}

Span RangeOf(std::vector<std::pair<double, double>> values) {
  constexpr double kScrapLength = 0.47e-3;
  constexpr double kScrapShare = 0.09;
  double total = 0.0;
  for (const auto& [value, length] : values) total += length;
  const auto beyond_scraps = [&] {
    double passed = 0.0;
    for (const auto& [value, length] : values) {
      passed += length;
      if (passed > std::min(kScrapLength, kScrapShare * total)) return value;
    }
    return values.back().first;
  };
  std::ranges::sort(values);
  const double lowest = beyond_scraps();
  std::ranges::reverse(values);
  return {lowest, beyond_scraps()};
}

}  // namespace sdastrip
