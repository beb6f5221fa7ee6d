#include "models/board/cutter.h"

#include <algorithm>
#include <cmath>

#include "sda/base/numbers.h"

namespace sdastrip {
namespace {

// Tracks that meet at more than 35 degrees part too soon to couple as lines.
constexpr double kLeastParallel = 0.82;

// Coupling falls as the square of the distance over one plane, and exponentially between two. At
// these gaps the near end gets under 0.1 %.
constexpr double kReachInHeights = 24.3;
constexpr double kReachInPlaneSpacings = 2.03;
constexpr double kLongestReach = 24.7e-3;
constexpr double kReachWithoutPlane = 12.1e-3;

// In heights. Ground that is further from the signals, or a hole that is, changes Z by under 1 %.
constexpr double kReachOfGround = 4.3;
constexpr double kReachOfHole = 2.1;

// In clearances plus heights. Ground of this width is as good as endless, and hides what is beyond.
constexpr double kWideGround = 5.1;

// A greater height does not widen the ground that matters, since the ground itself is nearer.
constexpr double kGreatestHeight = 1.7e-3;

// Copper that is nearer to other copper, or narrower, is an artefact of cutting near a corner.
constexpr double kLeastClearance = 23e-6;
constexpr double kNarrowestGround = 47e-6;

// On each side in the track's own layer, and on all other layers together.
constexpr int kMostNear = 2;
constexpr int kMostChained = 14;
constexpr int kMostGroundsInARow = 2;

// Where the tracks that run with the cut one cross the cut.
template <class Visit>
void ForEachParallel(const Track& track, Spot origin, Spot across, Span range, const Visit& visit) {
  for (const double position : track.line.Crossings(origin, across)) {
    const double place = Dot(across, track.line.At(position) - origin);
    if (std::abs(Cross(across, track.line.HeadingAt(position))) > kLeastParallel &&
        range.Widened(track.width / 2.0).Holds(place))
      visit(ProfileStrip{track.layer, place, track.width});
  }
}

Span HullOfSignals(const std::vector<Sighting>& sightings) {
  Span hull = sightings.front().strip.Extent();
  for (const auto& [strip, owner] : sightings) {
    if (strip.is_ground) continue;
    hull = {std::min(hull.from, strip.Extent().from), std::max(hull.to, strip.Extent().to)};
  }
  return hull;
}

Sighting GroundSighting(int layer, Span span) {
  return {{layer, span.Middle(), span.Size(), true}};
}

// A zone's clearance round a via or a pin, with room for the hole of a pair's other one.
constexpr double kBeyondHole = 0.71e-3;

// The discs in which planes are cut away for a route's own vias and pads.
class OwnLands {
 public:
  explicit OwnLands(const Route& route) {
    constexpr double kBeyondPad = 0.31e-3;
    for (const Barrel& barrel : route.barrels)
      discs_.emplace_back(barrel.via.centre, barrel.via.diameter / 2.0 + kBeyondHole);
    for (const auto& [pad, node] : route.terminals) {
      discs_.emplace_back(pad.centre,
                          std::max(pad.width, pad.height) / 2.0 +
                              (pad.layers.top == pad.layers.bottom ? kBeyondPad : kBeyondHole));
    }
    std::vector<std::pair<Box, int>> boxes;
    for (const auto& [centre, radius] : discs_)
      boxes.emplace_back(BoxOf({centre}, radius), boxes.size());
    index_ = BoxIndex(boxes);
  }

  // It has a negative size if there is none.
  Span ClearPartOf(const Branch& branch) const {
    constexpr double kStep = 53e-6;
    Span clear{0.0, branch.length};
    while (clear.Size() > 0.0 && Holds(branch.At(clear.from))) clear.from += kStep;
    while (clear.Size() > 0.0 && Holds(branch.At(clear.to))) clear.to -= kStep;
    return clear;
  }

 private:
  bool Holds(Spot spot) const {
    return std::ranges::any_of(index_.Touching({spot, spot}), [&](int disc) {
      return std::abs(spot - discs_[disc].first) < discs_[disc].second;
    });
  }

  std::vector<std::pair<Spot, double>> discs_;
  BoxIndex index_;
};

}  // namespace

class Cutter::Cut {
 public:
  Cut(const Cutter& cutter, int number, double position)
      : cutter_(cutter),
        stack_(cutter.board_.stack),
        number_(number),
        own_(cutter.tracks_[number].track),
        origin_(own_.line.At(position)),
        across_(kJ * own_.line.HeadingAt(position)),
        plane_origin_(origin_),
        plane_across_(across_) {
    // A pad or a via is not a line, so the holes that planes have for it are not the track's. There
    // the track keeps the planes that it has where it is clear of them.
    const PlacedTrack& placed = cutter.tracks_[number];
    is_among_lands_ = placed.clear.Size() <= 0.0;
    if (is_among_lands_ || placed.clear.Holds(placed.start + position)) return;
    const Branch& branch = cutter.board_.routes[placed.route].branches[placed.branch];
    const double clear = std::clamp(placed.start + position, placed.clear.from, placed.clear.to);
    plane_origin_ = branch.At(clear);
    plane_across_ = kJ * branch.HeadingAt(clear);
  }

  View Look() && {
    for (const int side : {0, 1}) view_.covers[side] = CoverBeyond(own_.layer, side);
    const double above = stack_.Between(own_.layer, view_.covers[0]);
    const double below = stack_.Between(own_.layer, view_.covers[1]);
    height_ = std::min(above, below);
    reach_ = std::min({std::isfinite(height_) ? kLongestReach : kReachWithoutPlane,
                       kReachInHeights * height_, kReachInPlaneSpacings * (above + below)});
    focus_ = {-own_.width / 2.0, own_.width / 2.0};
    for (bool has_grown = true; has_grown;) {
      view_.sightings = {{{own_.layer, 0.0, own_.width}, number_}};
      AddOwnLayer();
      AddOtherSignals();
      const Span hull = HullOfSignals(view_.sightings);
      has_grown = cutter_.is_chained_ && (hull.from < focus_.from || hull.to > focus_.to);
      if (has_grown) focus_ = {std::min(hull.from, focus_.from), std::max(hull.to, focus_.to)};
    }
    const Span extent = HullOfSignals(view_.sightings);
    for (const int layer : OpenLayers()) AddLooseGround(layer, extent);
    for (const int side : {0, 1}) AddCover(side, extent);
    return std::move(view_);
  }

 private:
  int CoverBeyond(int layer, int side) const {
    const int step = side == 0 ? -1 : 1;
    for (layer += step; layer >= 0 && layer < stack_.Layers(); layer += step) {
      const GroundCopper& ground = cutter_.board_.grounds[layer];
      if (ground.HasZoneAt(plane_origin_) ||
          (is_among_lands_ &&
           ground.filled.DistanceToEdge(origin_, 2.0 * kBeyondHole) < 2.0 * kBeyondHole))
        return layer;
    }
    return kNoLayer;
  }

  // The other layers that no zone hides from the track.
  std::vector<int> OpenLayers() const {
    std::vector<int> layers;
    const int last = view_.covers[1] == kNoLayer ? stack_.Layers() : view_.covers[1];
    for (int layer = view_.covers[0] + 1; layer < last; ++layer) {
      if (layer != own_.layer) layers.push_back(layer);
    }
    return layers;
  }

  std::vector<Sighting> SignalsOn(int layer) const {
    Span range = focus_.Widened(reach_);
    // Beyond the centre of an arc the cut sweeps backward.
    if (own_.line.curvature > 0.0) range.to = std::min(range.to, 1.0 / own_.line.curvature);
    if (own_.line.curvature < 0.0) range.from = std::max(range.from, 1.0 / own_.line.curvature);
    std::vector<Sighting> found;
    for (const int other : cutter_.indexes_[layer].Between(At(range.from), At(range.to))) {
      ForEachParallel(cutter_.tracks_[other].track, origin_, across_, range,
                      [&](const ProfileStrip& strip) {
                        if (other != number_) found.push_back({strip, other});
                      });
    }
    return found;
  }

  std::vector<Span> GroundOn(int layer, Span range) const {
    const GroundCopper& ground = cutter_.board_.grounds[layer];
    const Spot origin = layer == own_.layer ? origin_ : plane_origin_;
    const Spot across = layer == own_.layer ? across_ : plane_across_;
    std::vector<Span> spans = ground.ZonesAlong(origin, across, range);
    for (const int other :
         ground.track_index.Between(origin + range.from * across, origin + range.to * across)) {
      ForEachParallel(ground.tracks[other], origin, across, range,
                      [&](const ProfileStrip& strip) { spans.push_back(strip.Extent()); });
    }
    for (Span& span : spans) span = span.Widened(kLeastClearance);
    spans = United(std::move(spans));
    for (Span& span : spans) span = span.Widened(-kLeastClearance);
    return spans;
  }

  // A stale fill may overlap the tracks.
  static std::vector<Span> ClearOf(const std::vector<Sighting>& signals, int layer,
                                   std::vector<Span> spans) {
    std::vector<Span> holes;
    for (const auto& [strip, owner] : signals) {
      if (strip.layer == layer) holes.push_back(strip.Extent().Widened(kLeastClearance));
    }
    spans = Without(std::move(spans), std::move(holes));
    std::erase_if(spans, [](const Span& span) { return span.Size() < kNarrowestGround; });
    return spans;
  }

  double WideGround(double clearance) const {
    return std::min(kReachWithoutPlane,
                    kWideGround * (std::min(height_, kGreatestHeight) + clearance));
  }

  void AddOwnLayer() {
    std::vector<Sighting> found = SignalsOn(own_.layer);
    found.push_back(view_.sightings.front());
    for (const Span& span :
         ClearOf(found, own_.layer, GroundOn(own_.layer, focus_.Widened(reach_))))
      found.push_back(GroundSighting(own_.layer, span));
    for (const double side : {-1.0, 1.0}) {
      std::ranges::sort(found, {}, [&](const Sighting& sighting) {
        return side * sighting.strip.centre - sighting.strip.width / 2.0;
      });
      WalkOutward(found, side);
    }
  }

  void WalkOutward(const std::vector<Sighting>& found, double side) {
    const int most_signals = cutter_.is_chained_ ? kMostChained : kMostNear;
    double edge = own_.width / 2.0;
    double signal_edge = edge;
    int signals = 0;
    int grounds = 0;
    for (Sighting next : found) {
      ProfileStrip& strip = next.strip;
      const double near = side * strip.centre - strip.width / 2.0;
      if (near < edge + kLeastClearance / 2.0) continue;
      const double gap = near - signal_edge;
      if (strip.is_ground && gap > kReachOfGround * height_) return;
      if (!strip.is_ground && signals == most_signals) return;
      const bool is_last =
          strip.is_ground && (strip.width > WideGround(gap) || ++grounds == kMostGroundsInARow ||
                              signals == most_signals);
      if (is_last) strip.width = std::min(strip.width, WideGround(gap));
      strip.centre = side * (near + strip.width / 2.0);
      view_.sightings.push_back(next);
      edge = near + strip.width;
      if (is_last) return;
      if (strip.is_ground) continue;
      ++signals;
      signal_edge = edge;
      grounds = 0;
    }
  }

  void AddOtherSignals() {
    std::vector<Sighting> found;
    for (const int layer : OpenLayers()) {
      for (const Sighting& sighting : SignalsOn(layer)) found.push_back(sighting);
    }
    const auto distance = [&](const Sighting& sighting) {
      return std::hypot(sighting.strip.centre, stack_.Between(own_.layer, sighting.strip.layer));
    };
    std::ranges::sort(found, {}, distance);
    int count = 0;
    double furthest = 0.0;
    for (const Sighting& next : found) {
      // Of two that are equally far, neither may be preferred.
      if (count >= (cutter_.is_chained_ ? kMostChained : kMostNear) &&
          distance(next) > furthest + kSamePlace)
        return;
      if (std::ranges::any_of(view_.sightings, [&](const Sighting& kept) {
            return kept.strip.layer == next.strip.layer &&
                   kept.strip.Extent().GapTo(next.strip.Extent()) < kLeastClearance;
          }))
        continue;
      view_.sightings.push_back(next);
      furthest = distance(next);
      ++count;
    }
  }

  // Fills the holes that lie outside `near`, but for those with a signal in them.
  void AddGround(int layer, std::vector<Span> spans, Span near) {
    const std::vector<Span> holes =
        spans.empty() ? spans : Without({{spans.front().from, spans.back().to}}, spans);
    for (const Span& hole : holes) {
      if (hole.GapTo(near) > 0.0 &&
          std::ranges::none_of(view_.sightings, [&](const Sighting& kept) {
            return kept.strip.layer == layer && hole.Holds(kept.strip.centre);
          }))
        spans.push_back(hole);
    }
    for (const Span& span : ClearOf(view_.sightings, layer, std::move(spans)))
      view_.sightings.push_back(GroundSighting(layer, span));
  }

  // Beside the track rather than under it.
  void AddLooseGround(int layer, Span extent) {
    const double distance = stack_.Between(own_.layer, layer);
    std::vector<Span> spans = GroundOn(
        layer, extent.Widened(std::min(reach_, WideGround(distance) + kReachOfGround * height_)));
    if (std::ranges::none_of(
            spans, [&](const Span& span) { return span.GapTo(focus_) < kReachOfGround * height_; }))
      return;
    AddGround(layer, std::move(spans), focus_.Widened(kReachOfHole * distance));
  }

  // A plane with a hole near the track becomes strips, and the next one beyond it is the plane.
  void AddCover(int side, Span extent) {
    const int layer = view_.planes[side] = view_.covers[side];
    if (layer == kNoLayer || is_among_lands_) return;
    const double distance = stack_.Between(own_.layer, layer);
    const Span near = focus_.Widened(kReachOfHole * std::min(distance, height_));
    if (Without({near}, GroundOn(layer, near.Widened(kLeastClearance))).empty()) return;
    view_.planes[side] = CoverBeyond(layer, side);
    AddGround(layer, GroundOn(layer, extent.Widened(WideGround(distance))), near);
  }

  Spot At(double place) const { return origin_ + place * across_; }

  const Cutter& cutter_;
  const BoardStack& stack_;
  int number_;
  const Track& own_;
  Spot origin_;
  Spot across_;
  Spot plane_origin_;  // The cut through the ground of the other layers.
  Spot plane_across_;
  bool is_among_lands_ = false;  // If so, any plane nearby counts as solid.
  double height_ = 0.0;          // To the nearest cover.
  double reach_ = 0.0;
  Span focus_;  // The signals whose surroundings must be right.
  View view_;
};

Cutter::Cutter(const Board& board, const std::vector<int>& routes, Neighbourhood neighbourhood)
    : board_(board), is_chained_(neighbourhood == Neighbourhood::kChained) {
  std::vector<std::vector<std::pair<Box, int>>> boxes(board.stack.Layers());
  for (const int route : routes) {
    const std::vector<Branch>& branches = board.routes[route].branches;
    const OwnLands lands(board.routes[route]);
    for (int branch = 0; branch < std::ssize(branches); ++branch) {
      const Span clear = lands.ClearPartOf(branches[branch]);
      for (std::size_t index = 0; index < branches[branch].tracks.size(); ++index) {
        const Track& track = branches[branch].tracks[index];
        AddBoxes(track.line, track.width / 2.0, static_cast<int>(tracks_.size()),
                 boxes[track.layer]);
        tracks_.push_back({track, route, branch, branches[branch].starts[index], clear});
      }
    }
  }
  for (const std::vector<std::pair<Box, int>>& layer : boxes) indexes_.emplace_back(layer);
}

View Cutter::Look(int track, double position) const { return Cut(*this, track, position).Look(); }

View Cutter::Coarsened(View view) const {
  const BoardStack& stack = board_.stack;
  const int own = view.sightings.front().strip.layer;
  std::vector<double> distances(stack.Layers());
  for (int layer = 0; layer < stack.Layers(); ++layer) distances[layer] = stack.Between(own, layer);
  distances[own] = std::min(
      {kGreatestHeight, stack.Between(own, view.covers[0]), stack.Between(own, view.covers[1])});
  Coarsen(distances, is_chained_, view.sightings);
  return view;
}

}  // namespace sdastrip
