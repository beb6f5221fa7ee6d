#include "models/board/areas.h"

#include <algorithm>
#include <cmath>

#include "sda/base/numbers.h"

namespace sdastrip {
namespace {

constexpr double kRowPitch = 0.5e-3;

// Corners lie on whole nanometres, so a line that is moved by this passes through none.
constexpr Spot kOffGrid{0.3137e-9, 0.4721e-9};

}  // namespace

std::vector<Span> United(std::vector<Span> spans) {
  std::ranges::sort(spans, {}, &Span::from);
  std::vector<Span> united;
  for (const Span& span : spans) {
    if (!united.empty() && span.from <= united.back().to + kSamePlace) {
      united.back().to = std::max(united.back().to, span.to);
    } else if (span.Size() > 0.0) {
      united.push_back(span);
    }
  }
  return united;
}

std::vector<Span> Without(std::vector<Span> spans, std::vector<Span> holes) {
  holes = United(std::move(holes));
  std::vector<Span> rest;
  for (Span span : United(std::move(spans))) {
    for (auto hole = std::ranges::upper_bound(holes, span.from, {}, &Span::to);
         hole != holes.end() && hole->from < span.to; ++hole) {
      if (hole->from > span.from) rest.push_back({span.from, hole->from});
      span.from = hole->to;
    }
    if (span.Size() > 0.0) rest.push_back(span);
  }
  return rest;
}

double SignedArea(const Polygon& polygon) {
  double twice = 0.0;
  for (std::size_t index = 2; index < polygon.size(); ++index)
    twice += Cross(polygon[index - 1] - polygon.front(), polygon[index] - polygon.front());
  return twice / 2.0;
}

Areas::Areas(const std::vector<Part>& parts) {
  std::vector<std::pair<Box, int>> boxes;
  std::vector<Spot> corners;
  for (const auto& [polygon, pen, is_hole] : parts) {
    widest_pen_ = std::max(widest_pen_, pen);
    const bool is_backward = (SignedArea(polygon) < 0.0) != is_hole;
    for (std::size_t index = 0; index < polygon.size(); ++index) {
      Edge edge{polygon[index], polygon[(index + 1) % polygon.size()], pen};
      if (edge.start == edge.end) continue;
      if (is_backward) std::swap(edge.start, edge.end);
      boxes.emplace_back(BoxOf({edge.start, edge.end}, kSamePlace), edges_.size());
      edges_.push_back(edge);
      corners.push_back(edge.start);
    }
  }
  if (edges_.empty()) return;
  index_ = BoxIndex(boxes);
  bounds_ = BoxOf(corners, kRowPitch);
  bounds_.low += kOffGrid;
  const Spot size = bounds_.high - bounds_.low;
  rows_.resize(static_cast<std::size_t>(size.imag() / kRowPitch) + 2);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    rows_[row] = Crossings(bounds_.low + Spot(0.0, static_cast<double>(row) * kRowPitch), 1.0,
                           {0.0, size.real()});
    int winding = 0;
    for (Crossing& crossing : rows_[row]) crossing.step = winding += crossing.step;
  }
}

std::vector<Areas::Crossing> Areas::Crossings(Spot origin, Spot direction, Span range) const {
  // A pen's round corners end before a glancing edge would.
  constexpr double kLeastSine = 0.5;
  std::vector<Crossing> crossings;
  for (const int number :
       index_.Between(origin + range.from * direction, origin + range.to * direction)) {
    const Edge& edge = edges_[number];
    const double before = Cross(direction, edge.start - origin);
    const double after = Cross(direction, edge.end - origin);
    if ((before > 0.0) == (after > 0.0)) continue;
    const Spot run = edge.end - edge.start;
    const double place = Dot(direction, edge.start + run * (before / (before - after)) - origin);
    if (!range.Holds(place)) continue;
    const double sine = std::abs(before - after) / std::sqrt(std::norm(run));
    crossings.push_back(
        {place, before > 0.0 ? 1 : -1, edge.pen / 2.0 / std::max(sine, kLeastSine)});
  }
  std::ranges::sort(crossings, {}, &Crossing::place);
  return crossings;
}

int Areas::WindingAt(Spot spot) const {
  const Spot inward = spot - bounds_.low;
  const double row = std::floor(inward.imag() / kRowPitch);
  if (row < 0.0 || row >= static_cast<double>(rows_.size())) return 0;
  const std::vector<Crossing>& crossings = rows_[static_cast<std::size_t>(row)];
  const auto next = std::ranges::upper_bound(crossings, inward.real(), {}, &Crossing::place);
  int winding = next == crossings.begin() ? 0 : next[-1].step;
  for (const Crossing& crossing : Crossings(spot, kJ, {row * kRowPitch - inward.imag(), 0.0}))
    winding += crossing.step;
  return winding;
}

bool Areas::Holds(Spot spot) const {
  return !edges_.empty() && (WindingAt(spot + 2.0 * kOffGrid) > 0 ||
                             (widest_pen_ > 0.0 && DistanceToEdge(spot, 0.0) < 0.0));
}

double Areas::DistanceToEdge(Spot spot, double limit) const {
  for (const int number : index_.Touching(BoxOf({spot}, limit + widest_pen_ / 2.0))) {
    const auto& [start, end, pen] = edges_[number];
    limit = std::min(limit, DistanceToSegment(start, end, spot) - pen / 2.0);
  }
  return limit;
}

std::vector<Span> Areas::Along(Spot origin, Spot direction, Span range) const {
  if (edges_.empty()) return {};
  origin += 2.0 * kOffGrid;
  int winding = WindingAt(origin + range.from * direction);
  std::vector<Span> spans;
  if (winding > 0) spans.push_back(range);
  for (const Crossing& crossing : Crossings(origin, direction, range)) {
    const bool was_inside = winding > 0;
    winding += crossing.step;
    if (winding > 0 && !was_inside)
      spans.push_back({std::max(range.from, crossing.place - crossing.spill), range.to});
    if (winding <= 0 && was_inside)
      spans.back().to = std::min(range.to, crossing.place + crossing.spill);
  }
  return United(std::move(spans));
}

}  // namespace sdastrip
