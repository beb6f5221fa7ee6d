// The centre line of a track: straight, or an arc of a circle.
#pragma once

#include <vector>

#include "models/formats/board_layout.h"

namespace sdastrip {

// Places that are this near are one. Files round to 1 nm, and the tools that write them to 0.1 um.
inline constexpr double kSamePlace = 1.3e-6;

inline double Dot(Spot first, Spot second) { return (std::conj(first) * second).real(); }
inline double Cross(Spot first, Spot second) { return (std::conj(first) * second).imag(); }

double DistanceToSegment(Spot start, Spot end, Spot spot);

struct Box {
  Spot low;
  Spot high;
};

// Around all these places, and `margin` beyond.
Box BoxOf(const std::vector<Spot>& spots, double margin);

// A position is a distance along it from its start.
struct CentreLine {
  Spot start;
  Spot heading = 1.0;      // Of length 1.
  double curvature = 0.0;  // Positive if it turns as j does.
  double length = 0.0;

  Spot At(double position) const;
  Spot HeadingAt(double position) const;
  Spot End() const { return At(length); }

  // The position that is nearest to a place.
  double Nearest(Spot spot) const;
  double DistanceTo(Spot spot) const { return std::abs(At(Nearest(spot)) - spot); }

  // The positions at which it crosses an endless straight line.
  std::vector<double> Crossings(Spot origin, Spot direction) const;

  // It runs backward if `to` is before `from`.
  CentreLine Part(double from, double to) const;

  // The ends of chords that turn by 10 degrees at most, and are no longer than `longest`.
  std::vector<Spot> Chords(double longest) const;

  // The outline of a track of this width, with square ends.
  Polygon Outline(double width) const;
};

CentreLine LineThrough(Spot start, Spot middle, Spot end);

}  // namespace sdastrip
