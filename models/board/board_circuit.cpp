#include "models/board/board_circuit.h"

#include <algorithm>
#include <cmath>

#include "models/board/disjoint_sets.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

// Shares of a unit step. A part that reflects less is left out, and a doubtful one that reflects
// more is reported.
constexpr double kLeastReflection = 1e-4;
constexpr double kNotableReflection = 0.01;

// In rise times. A single line that is shorter is a wire.
constexpr double kLeastDelay = 1e-3;

struct Slot {
  double middle;
  std::size_t line;
  std::size_t strand;
};

class CircuitBuilder {
 public:
  CircuitBuilder(const Board& board, const Survey& survey, const std::vector<Stretch>& stretches,
                 double rise)
      : board_(board), survey_(survey), stretches_(stretches), rise_(rise) {
    for (std::size_t index = 0; index < stretches.size(); ++index) {
      const Stretch& stretch = stretches[index];
      const std::vector<Strand>& strands = stretch.Strands();
      if (strands.size() == 1 && stretch.Length() * stretch.values.Delay() < kLeastDelay * rise)
        continue;
      for (std::size_t strand = 0; strand < strands.size(); ++strand) {
        slots_[{strands[strand].route, strands[strand].branch}].push_back(
            {stretch.middles[strand], circuit_.lines.size(), strand});
      }
      const std::vector<int> unset(strands.size());
      circuit_.lines.push_back({index, {unset, unset}});
    }
  }

  void AddRoute(int number, const std::set<std::pair<int, int>>& loaded) {
    const Route& route = board_.routes[number];
    std::vector<int>& nodes = circuit_.nodes_of_routes[number];
    std::vector<std::array<int, 2>> ends(route.branches.size());
    for (const RouteNode& node : route.nodes) {
      const bool is_loaded = loaded.contains({number, nodes.size()});
      nodes.push_back(NewNode());
      for (const auto& [branch, side] : node.ends) ends[branch][side] = nodes.back();
      if (!node.is_bare || is_loaded) continue;
      if (node.ends.size() == 1) AddOpenEnd(number, node.ends.front(), nodes.back());
      if (node.ends.size() == 2)
        ends[node.ends[1].branch][node.ends[1].side] = AddStep(number, node.ends, nodes.back());
    }
    for (int branch = 0; branch < std::ssize(ends); ++branch)
      AddBranch(number, branch, ends[branch]);
    for (const Barrel& barrel : route.barrels) AddVia(number, barrel);
  }

  BoardCircuit Circuit() && {
    std::map<int, int> numbers;
    const auto renumber = [&](std::span<int> nodes) {
      for (int& node : nodes)
        node = numbers.emplace(wires_.Find(node), numbers.size()).first->second;
    };
    for (auto& [route, nodes] : circuit_.nodes_of_routes) renumber(nodes);
    for (CircuitLine& line : circuit_.lines) std::ranges::for_each(line.nodes, renumber);
    for (SeriesInductor& inductor : circuit_.inductors) renumber(inductor.nodes);
    circuit_.capacitances.resize(numbers.size());
    for (int node = 0; node < wires_.Count(); ++node)
      circuit_.capacitances[numbers.at(wires_.Find(node))] += capacitances_[node];
    return std::move(circuit_);
  }

 private:
  int NewNode() {
    capacitances_.push_back(0.0);
    return wires_.Add();
  }

  double Reflection(const Discontinuity& model, double impedance) const {
    return std::max(model.inductance / impedance, model.capacitance * impedance) / 2.0 / rise_;
  }

  // Returns what it is and where.
  std::string Check(std::string_view kind, const Discontinuity& model, double impedance, int route,
                    Spot spot, int layer) {
    std::string what = Format("{} at {}", kind, DescribePlace(board_, spot, layer));
    const std::string doubt = DoubtAt(model, rise_);
    if (!doubt.empty() && Reflection(model, impedance) > kNotableReflection) {
      const std::string name = Printable(board_.routes[route].name);
      circuit_.doubts.push_back(
          {Code::kDiscontinuity, Format("net {}: the {}: {}", name, what, doubt), name});
    }
    return what;
  }

  double PositionOf(int route, BranchEnd end) const {
    return end.side * board_.routes[route].branches[end.branch].length;
  }

  LocalLine LineAt(int route, BranchEnd end) const {
    return LocalLineOf(board_, survey_.routes[route][end.branch].CellAt(PositionOf(route, end)));
  }

  std::string CheckAt(std::string_view kind, const Discontinuity& model, int route, int number,
                      double position) {
    const Branch& branch = board_.routes[route].branches[number];
    return Check(kind, model, survey_.routes[route][number].CellAt(position).Impedance(), route,
                 branch.At(position), branch.Layer());
  }

  void AddOpenEnd(int route, BranchEnd end, int node) {
    const LocalLine line = LineAt(route, end);
    if (!line.HasPlane()) return;
    Discontinuity model = OpenEnd(line);
    // A track's round end has the area of this much more of it.
    model.capacitance += kPi / 8.0 * line.width * line.capacitance;
    CheckAt("open end", model, route, end.branch, PositionOf(route, end));
    capacitances_[node] += model.capacitance;
  }

  // Returns the node on the second side.
  int AddStep(int route, const std::vector<BranchEnd>& ends, int node) {
    const LocalLine first = LineAt(route, ends[0]);
    const LocalLine second = LineAt(route, ends[1]);
    if (!first.HasPlane() || !second.HasPlane()) return node;
    const Discontinuity model = WidthStep(first, second);
    if (Reflection(model, first.Impedance()) < kLeastReflection) return node;
    const int other = NewNode();
    capacitances_[node] += model.capacitance / 2.0;
    capacitances_[other] += model.capacitance / 2.0;
    AddInductor({{node, other},
                 model.inductance,
                 CheckAt("step", model, route, ends[0].branch, PositionOf(route, ends[0]))});
    return other;
  }

  void AddInductor(SeriesInductor inductor) {
    constexpr double kLeastInductance = 1e-14;
    if (inductor.inductance > kLeastInductance) {
      circuit_.inductors.push_back(std::move(inductor));
    } else {
      wires_.Join(inductor.nodes[0], inductor.nodes[1]);
    }
  }

  void AddBranch(int route, int branch, std::array<int, 2> ends) {
    std::vector<Slot>& slots = slots_[{route, branch}];
    std::ranges::stable_sort(slots, {}, &Slot::middle);
    std::vector<int> nodes{ends[0]};
    for (const Slot& slot : slots) {
      CircuitLine& line = circuit_.lines[slot.line];
      const Strand& strand = stretches_[line.stretch].Strands()[slot.strand];
      const int entry = strand.to < strand.from ? 1 : 0;
      line.nodes[entry][slot.strand] = nodes.back();
      line.nodes[1 - entry][slot.strand] = nodes.emplace_back(NewNode());
    }
    wires_.Join(nodes.back(), ends[1]);
    for (const Corner& corner : survey_.routes[route][branch].corners) {
      const Index place =
          std::ranges::lower_bound(slots, corner.position, {}, &Slot::middle) - slots.begin();
      capacitances_[nodes[place]] += corner.capacitance;
      if (!DoubtAt(corner.model, rise_).empty()) {
        Discontinuity excess = corner.model;
        excess.inductance = 0.0;
        excess.capacitance = 2.0 * corner.capacitance;
        CheckAt("bend", excess, route, branch, corner.position);
      }
    }
  }

  // Its inductance and capacitance are shared out along the barrel; a stub's goes to the nearest
  // tap.
  void AddVia(int route, const Barrel& barrel) {
    constexpr double kUsualImpedance = 50.0;
    const BoardStack& stack = board_.stack;
    const auto depth = [&](int layer) { return stack.DepthOf(layer).Middle(); };
    const Via& via = barrel.via;
    const double whole = depth(via.layers.bottom) - depth(via.layers.top);
    const double used = depth(barrel.nodes.rbegin()->first) - depth(barrel.nodes.begin()->first);
    if (whole == 0.0) return;
    const Discontinuity model =
        SignalVia({std::max(via.drill, kSamePlace), barrel.antipad, used, whole - used,
                   stack.LaminateWithin({via.layers.top, via.layers.bottom}).permittivity});
    const std::string what =
        Check("via", model, kUsualImpedance, route, via.centre, barrel.nodes.begin()->first);
    const std::vector<int>& nodes = circuit_.nodes_of_routes[route];
    double reached = depth(via.layers.top);
    for (auto tap = barrel.nodes.begin(); tap != barrel.nodes.end(); ++tap) {
      const auto next = std::next(tap);
      const bool is_last = next == barrel.nodes.end();
      const double end =
          is_last ? depth(via.layers.bottom) : (depth(tap->first) + depth(next->first)) / 2.0;
      capacitances_[nodes[tap->second]] += model.capacitance * (end - reached) / whole;
      reached = end;
      if (is_last) break;
      AddInductor({{nodes[tap->second], nodes[next->second]},
                   model.inductance * (depth(next->first) - depth(tap->first)) / used,
                   what});
    }
  }

  const Board& board_;
  const Survey& survey_;
  const std::vector<Stretch>& stretches_;
  double rise_;
  std::map<std::pair<int, int>, std::vector<Slot>> slots_;  // By route and branch.
  DisjointSets wires_;
  std::vector<double> capacitances_;
  BoardCircuit circuit_;
};

}  // namespace

BoardCircuit JoinStretches(const Board& board, const Survey& survey, const std::vector<int>& routes,
                           const std::vector<Stretch>& stretches, double rise,
                           const std::set<std::pair<int, int>>& loaded) {
  CircuitBuilder builder(board, survey, stretches, rise);
  for (const int route : routes) builder.AddRoute(route, loaded);
  return std::move(builder).Circuit();
}

}  // namespace sdastrip
