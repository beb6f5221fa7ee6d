#include "models/board/centre_line.h"

#include <algorithm>
#include <cmath>

#include "sda/base/numbers.h"

namespace sdastrip {
namespace {

// An arc that bulges less than this is straight.
constexpr double kLeastBulge = 1e-8;

Spot CentreOfArc(const CentreLine& arc) { return arc.start + kJ * arc.heading / arc.curvature; }

// It may lie beyond the arc's ends.
double PositionOnCircle(const CentreLine& arc, Spot spot) {
  const Spot centre = CentreOfArc(arc);
  const double middle = arc.length / 2.0;
  return middle + std::arg((spot - centre) * std::conj(arc.At(middle) - centre)) / arc.curvature;
}

int ChordCount(const CentreLine& line, double longest) {
  constexpr double kTurnOfChord = kPi / 18.0;
  return static_cast<int>(
      1.0 + line.length * std::max(1.0 / longest, std::abs(line.curvature) / kTurnOfChord));
}

}  // namespace

double DistanceToSegment(Spot start, Spot end, Spot spot) {
  const Spot run = end - start;
  const double share = run == 0.0 ? 0.0 : Dot(run, spot - start) / std::norm(run);
  return std::sqrt(std::norm(start + std::clamp(share, 0.0, 1.0) * run - spot));
}

Box BoxOf(const std::vector<Spot>& spots, double margin) {
  Box box{spots.front(), spots.front()};
  for (const Spot spot : spots) {
    box.low = {std::min(box.low.real(), spot.real()), std::min(box.low.imag(), spot.imag())};
    box.high = {std::max(box.high.real(), spot.real()), std::max(box.high.imag(), spot.imag())};
  }
  return {box.low - Spot(margin, margin), box.high + Spot(margin, margin)};
}

Spot CentreLine::At(double position) const {
  if (curvature == 0.0) return start + position * heading;
  const double half_turn = curvature * position / 2.0;
  return start + heading * std::polar(1.0, half_turn) * (2.0 * std::sin(half_turn) / curvature);
}

Spot CentreLine::HeadingAt(double position) const {
  return curvature == 0.0 ? heading : heading * std::polar(1.0, curvature * position);
}

double CentreLine::Nearest(Spot spot) const {
  return std::clamp(curvature == 0.0 ? Dot(heading, spot - start) : PositionOnCircle(*this, spot),
                    0.0, length);
}

std::vector<double> CentreLine::Crossings(Spot origin, Spot direction) const {
  std::vector<double> positions;
  if (curvature == 0.0) {
    const double slope = Cross(direction, heading);
    if (slope != 0.0) positions.push_back(Cross(direction, origin - start) / slope);
  } else {
    const Spot centre = CentreOfArc(*this);
    const Spot foot = origin + direction * Dot(direction, centre - origin);
    const double half_chord_squared = 1.0 / Square(curvature) - std::norm(foot - centre);
    for (const double side : {-1.0, 1.0}) {
      if (half_chord_squared <= 0.0) break;
      positions.push_back(
          PositionOnCircle(*this, foot + side * std::sqrt(half_chord_squared) * direction));
    }
  }
  std::erase_if(positions, [&](double position) {
    return position < -kSamePlace || position > length + kSamePlace;
  });
  return positions;
}

CentreLine CentreLine::Part(double from, double to) const {
  const double sign = to < from ? -1.0 : 1.0;
  return {At(from), sign * HeadingAt(from), sign * curvature, std::abs(to - from)};
}

std::vector<Spot> CentreLine::Chords(double longest) const {
  const int count = ChordCount(*this, longest);
  std::vector<Spot> spots;
  for (int index = 0; index <= count; ++index) spots.push_back(At(length * index / count));
  return spots;
}

Polygon CentreLine::Outline(double width) const {
  const int count = ChordCount(*this, 2.0 * length + kSamePlace);
  Polygon polygon(2 * count + 2);
  for (int index = 0; index <= count; ++index) {
    const double position = length * index / count;
    const Spot aside = kJ * HeadingAt(position) * width / 2.0;
    polygon[index] = At(position) + aside;
    polygon[2 * count + 1 - index] = At(position) - aside;
  }
  return polygon;
}

CentreLine LineThrough(Spot start, Spot middle, Spot end) {
  const double chord = std::abs(end - start);
  const double diameter = std::abs(middle - start);
  if (chord < kLeastBulge) {
    if (diameter < kSamePlace) return {start};
    return {start, -kJ * (middle - start) / diameter, 2.0 / diameter, kPi * diameter};
  }
  const Spot direction = (end - start) / chord;
  if (std::abs(Cross(direction, middle - start)) < kLeastBulge)
    return {start, direction, 0.0, chord};
  // The chords to any place on an arc meet at half its turn.
  const double half_turn = std::arg((end - middle) * std::conj(middle - start));
  const double length = chord * half_turn / std::sin(half_turn);
  return {start, direction * std::polar(1.0, -half_turn), 2.0 * half_turn / length, length};
}

}  // namespace sdastrip
