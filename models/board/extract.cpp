#include "models/board/extract.h"

#include <algorithm>
#include <cmath>

#include "models/board/palette.h"
#include "models/board/return_path.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

// A stretch that induces less than this share of a step is taken apart into single lines.
constexpr double kWeakestStretch = 2e-4;

// The strongest first, and of those the ones with most neighbours, so that a bus is taken whole.
std::vector<Claim> AllClaims(const Survey& survey, const std::vector<int>& routes) {
  std::vector<Claim> claims;
  for (const int route : routes) {
    for (const SurveyedBranch& branch : survey.routes[route]) {
      for (const Cell& cell : branch.cells) {
        if (!cell.neighbours.empty()) claims.push_back({&cell, cell.neighbours});
      }
    }
  }
  std::ranges::stable_sort(claims, std::greater(), [](const Claim& claim) {
    double strength = 0.0;
    for (const Strand& neighbour : claim.neighbours) {
      strength = std::max(strength, claim.cell->section->solved->Backward(claim.cell->own.signal,
                                                                          neighbour.signal));
    }
    return std::pair(std::ilogb(strength), claim.neighbours.size());
  });
  return claims;
}

bool IsWeak(const Stretch& stretch, double rise) {
  LineValues apart = stretch.values;
  apart.inductance = Matrix(apart.inductance.diagonal().asDiagonal());
  apart.capacitance = Matrix(apart.capacitance.diagonal().asDiagonal());
  return Difference(stretch.values, apart, stretch.Length() * apart.Delay() / rise, true) <
         kWeakestStretch;
}

// A quasi-static line is solved three times as fast, and holds to higher frequencies as a model. It
// serves where dispersion would shift the edge by under this share of it. It also serves for a
// slotted plane or none, where the full-wave solution has waves that vias would stop.
bool NeedsFullWave(const Likeness& line, double length, double rise) {
  constexpr double kLeastShift = 0.002;
  constexpr double kLongLine = 40e-12;  // Such lines are few, so they need not be cheap.
  const auto& [profile, strands, values] = line;
  const double delay = length * values.Delay();
  const int layer = profile.strips.front().layer;
  if (!profile.HasPlane() || std::ranges::any_of(profile.strips, [&](const ProfileStrip& strip) {
        return strip.is_ground && strip.layer != layer;
      }))
    return false;
  const double crossing = Square(values.plane_weights.maxCoeff()) *
                          std::sqrt(values.laminate.permittivity) / kLightSpeed;
  // Roughly how much slower microstrip is at the edge's knee frequency.
  const double slowing = 0.5 * std::pow(crossing / rise, 1.5);
  return delay > std::max(rise, kLongLine) || slowing * delay > kLeastShift * rise;
}

std::string DescribeStretch(const Board& board, const Stretch& stretch,
                            const std::vector<int>& strands) {
  std::vector<std::string> names;
  names.reserve(strands.size());
  for (const int strand : strands)
    names.push_back(board.routes[stretch.Strands()[strand].route].name);
  const Strand& first = stretch.Strands()[strands.front()];
  const Branch& branch = board.routes[first.route].branches[first.branch];
  return Format("{} at {}", Printable(Join(names, ", ")),
                DescribePlace(board, branch.At(stretch.middles[strands.front()]), branch.Layer()));
}

void AddElements(const Board& board, const BoardCircuit& circuit,
                 const std::vector<Stretch>& stretches, const std::vector<Likeness>& likenesses,
                 Extraction& extraction) {
  std::map<std::pair<Profile, bool>, std::vector<const CircuitLine*>> by_card;
  for (const CircuitLine& line : circuit.lines) {
    const Likeness& likeness = likenesses[line.stretch];
    by_card[{likeness.profile,
             NeedsFullWave(likeness, stretches[line.stretch].Length(), extraction.rise)}]
        .push_back(&line);
  }
  for (const auto& [kind, lines] : by_card) {
    const auto& [profile, is_full_wave] = kind;
    for (const CircuitLine* const line : lines) {
      const Stretch& stretch = stretches[line->stretch];
      const std::vector<int>& strands = likenesses[line->stretch].strands;
      constexpr double kLengthsPerMetre = 1e7;
      BoardElement element{extraction.cards.size(),
                           std::ceil(stretch.Length() * kLengthsPerMetre - 0.4) / kLengthsPerMetre,
                           {},
                           DescribeStretch(board, stretch, strands)};
      for (const int end : {0, 1}) {
        for (const int strand : strands) element.nodes[end].push_back(line->nodes[end][strand]);
      }
      extraction.elements.push_back(std::move(element));
    }
    Card& card = extraction.cards.emplace_back(board.stack.CardOf(profile));
    if (!is_full_wave) card["dispersion"].numbers = {0.0};
  }
}

class PinNames {
 public:
  std::string For(std::string_view part, std::string_view pad) {
    std::string stem = Format("{}_{}", part.empty() ? "pad" : part, pad);
    std::ranges::replace_if(
        stem, [](char letter) { return !IsLetter(letter) && !IsDigit(letter); }, '_');
    std::string name = stem;
    for (int count = 2; !taken_.insert(Lower(name)).second; ++count)
      name = Format("{}_{}", stem, count);
    return name;
  }

 private:
  std::set<std::string> taken_;
};

void AddPins(const Board& board, const std::vector<int>& routes, const BoardCircuit& circuit,
             Extraction& extraction, Diagnostics& diagnostics) {
  PinNames names;
  for (const int number : routes) {
    const Route& route = board.routes[number];
    const std::vector<int>& nodes = circuit.nodes_of_routes.at(number);
    const std::vector<int> islands = IslandsOf(route);
    std::set<int> floating;
    for (const Branch& branch : route.branches) floating.insert(islands[branch.nodes[0]]);
    for (const Barrel& barrel : route.barrels)
      floating.insert(islands[barrel.nodes.begin()->second]);
    const auto add = [&](std::string_view part, std::string_view pad, int node) {
      extraction.pins.push_back({names.For(part, pad), route.name, nodes[node]});
      floating.erase(islands[node]);
    };
    for (const auto& [pad, node] : route.terminals) add(pad.footprint, pad.number, node);
    if (route.terminals.empty()) {
      for (const int node : EndsOf(route))
        add("end", Format("{}", extraction.pins.size() + 1), node);
      diagnostics.push_back({Code::kAssumed,
                             Format("net {} has no pads, so the ends of its tracks are its pins",
                                    Printable(route.name)),
                             route.name});
    }
    for (const int node : floating) extraction.floating.push_back(nodes[node]);
  }
}

}  // namespace

Extraction ExtractRoutes(const Board& board, const std::vector<int>& routes, double rise,
                         const ForEach& for_each, Diagnostics& diagnostics) {
  // The circuit does not depend on the order in which they are asked for.
  std::vector<int> sorted = routes;
  std::ranges::sort(sorted);
  Survey survey = CutRoutes(board, sorted, Neighbourhood::kChained, for_each);
  SolveRoutes(board, sorted, for_each, survey);
  std::set<std::pair<int, int>> loaded;
  for (const int route : sorted) {
    const Route& own = board.routes[route];
    if (!survey.failures[route].empty())
      throw ComputationError(Format("net {}: {}", Printable(own.name), survey.failures[route]));
    Append(RouteDiagnostics(board, route, PlaneGapsOf(board, survey, route)), diagnostics);
    for (const int node : own.terminals.empty() ? EndsOf(own) : std::vector<int>())
      loaded.emplace(route, node);
  }
  std::vector<Stretch> coupled =
      Merged(survey, CoupledPieces(survey, AllClaims(survey, sorted)), rise);
  std::erase_if(coupled, [&](const Stretch& stretch) { return IsWeak(stretch, rise); });
  Palette palette(board.stack, rise);
  std::vector<Stretch> stretches;
  std::vector<Likeness> likenesses;
  palette.Paint(std::move(coupled), stretches, likenesses);
  palette.Paint(Merged(survey, SinglePieces(survey, sorted, stretches), rise), stretches,
                likenesses);

  const BoardCircuit circuit = JoinStretches(board, survey, sorted, stretches, rise, loaded);
  Append(FirstOfEach(circuit.doubts), diagnostics);
  Extraction extraction{
      .rise = rise, .inductors = circuit.inductors, .capacitances = circuit.capacitances};
  AddElements(board, circuit, stretches, likenesses, extraction);
  AddPins(board, routes, circuit, extraction, diagnostics);
  return extraction;
}

}  // namespace sdastrip
