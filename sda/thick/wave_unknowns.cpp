#include "sda/thick/wave_unknowns.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sdastrip {
namespace {

constexpr Index kNone = -1;

// From the node `low` up to `high`, both on metal or the boundary, with none of either in between.
struct Run {
  Index low;
  Index high;
  bool is_shorted = false;
};

class RunFinder {
 public:
  RunFinder(const Mesh& mesh, Outline outline, const SectionValues& section)
      : mesh_(mesh),
        section_(section),
        bodies_(mesh.node_bodies[outline]),
        groups_(mesh.bodies.size() + 1) {
    std::iota(groups_.begin(), groups_.end(), 0);
  }

  std::vector<Run> Find() && {
    Index low = 0;
    for (Index node = 1; node < mesh_.Nodes(); ++node) {
      if (bodies_[node] == kNoMetal && !mesh_.is_outer[node]) continue;
      if (node > low + 1) runs_.push_back({low, node});
      low = node;
    }
    for (std::size_t body = 0; body < mesh_.bodies.size(); ++body) {
      if (mesh_.bodies[body].strip.wall != 0) Join(static_cast<int>(body), kNoMetal);
    }
    for (Index node = mesh_.Nodes() - mesh_.rows; node < mesh_.Nodes(); ++node) {
      if (mesh_.is_outer[node]) Join(bodies_[node], kNoMetal);
    }
    for (Run& run : runs_) {
      if (HasVias(run)) Short(run);
    }
    // One run under each piece that still floats fixes the rest of the gauge. The lowest come
    // first.
    std::vector<int> order(mesh_.bodies.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int body) { return mesh_.bodies[body].strip.base; });
    for (const int body : order) {
      std::vector<Run*> under;
      for (Run& run : runs_) {
        if (bodies_[run.high] == body) under.push_back(&run);
      }
      if (under.empty()) continue;  // It lies in the other half.
      Run& middle = *under[under.size() / 2];
      if (groups_[body + 1] != groups_[bodies_[middle.low] + 1]) Short(middle);
    }
    return std::move(runs_);
  }

 private:
  bool HasVias(const Run& run) const {
    const bool planes_are_stitched = section_.stitched && !mesh_.has_walls;
    const int lower = bodies_[run.low];
    const int upper = bodies_[run.high];
    if ((lower == kNoMetal && !mesh_.has_ground) || (upper == kNoMetal && !mesh_.has_cover))
      return false;
    // Planes, and grounds that reach a side, need the card to say that they have vias.
    const auto is_endless = [&](int body) {
      return body == kNoMetal || mesh_.bodies[body].strip.wall != 0;
    };
    if (is_endless(lower) && is_endless(upper)) return planes_are_stitched;
    const auto net_of = [&](int body) {
      return body == kNoMetal ? kGroundNet : mesh_.bodies[body].strip.net;
    };
    return net_of(lower) == net_of(upper);
  }

  void Short(Run& run) {
    run.is_shorted = true;
    Join(bodies_[run.low], bodies_[run.high]);
  }

  void Join(int first, int second) {
    const int merged = groups_[first + 1];
    const int kept = groups_[second + 1];
    std::replace(groups_.begin(), groups_.end(), merged, kept);
  }

  const Mesh& mesh_;
  const SectionValues& section_;
  const std::vector<int>& bodies_;
  std::vector<int> groups_;  // Of the boundary, and then of each body.
  std::vector<Run> runs_;
};

struct NodeUnknowns {
  Index scalar = kNone;  // `axial` follows it.
  Index across = kNone;  // The first of the two on a horizontal edge, at its middle node.
  Index up = kNone;      // At the foot of a run.
};

}  // namespace

WaveUnknowns NumberWaveUnknowns(const Mesh& mesh, Outline outline, const SectionValues& section) {
  const std::vector<int>& owners = mesh.owners[outline];
  std::vector<NodeUnknowns> nodes(mesh.Nodes());
  for (const Run& run : RunFinder(mesh, outline, section).Find()) {
    if (!run.is_shorted) nodes[run.low].up = 0;
  }
  WaveUnknowns unknowns{.signals = mesh.conductors};
  const auto take = [&](Index count) {
    return std::exchange(unknowns.free, unknowns.free + count);
  };
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    if (nodes[node].up != kNone) nodes[node].up = take(1);
    if (owners[node] != kNoMetal) continue;
    if (node / mesh.rows % 2 == 1 && !mesh.is_outer[node]) nodes[node].across = take(2);
    nodes[node].scalar = take(2);
  }
  const auto place = [&](Index first, Index step) {
    return first == kNone ? unknowns.Held() : first + step;
  };
  for (const MeshCell& cell : mesh.cells) {
    if (outline == Outline::kThick && cell.body != kNoMetal) continue;
    CellUnknowns own{&cell};
    for (Index index = 0; index < 9; ++index) {
      const int owner = owners[cell.nodes[index]];
      const NodeUnknowns& node = nodes[cell.nodes[index]];
      own.scalar[index] = owner >= 0 ? unknowns.free + owner : place(node.scalar, 0);
      own.axial[index] =
          owner >= 0 ? unknowns.free + unknowns.signals + owner : place(node.scalar, 1);
      own.edges[index] = index < 6 ? place(nodes[cell.nodes[3 + index % 3]].across, index / 3)
                                   : place(nodes[cell.nodes[3 * (index - 6)]].up, 0);
    }
    Index first = unknowns.free;
    Index last = 0;
    for (const std::array<Index, 9>* places : {&own.edges, &own.scalar, &own.axial}) {
      for (const Index index : *places) {
        first = std::min(first, index);
        if (index < unknowns.free) last = std::max(last, index);
      }
    }
    unknowns.bandwidth = std::max(unknowns.bandwidth, last - first);
    unknowns.cells.push_back(own);
  }
  return unknowns;
}

}  // namespace sdastrip
