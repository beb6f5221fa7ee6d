// The union of polygons, and where a straight line lies within it.
#pragma once

#include "models/board/box_index.h"

namespace sdastrip {

struct Span {
  double from = 0.0;
  double to = 0.0;

  double Size() const { return to - from; }
  double Middle() const { return (from + to) / 2.0; }
  bool Holds(double place) const { return from <= place && place <= to; }
  Span Widened(double margin) const { return {from - margin, to + margin}; }
  // Negative if they overlap.
  double GapTo(const Span& other) const { return std::max(from - other.to, other.from - to); }
};

// These take spans in any order, and give them ascending and apart.
std::vector<Span> United(std::vector<Span> spans);
std::vector<Span> Without(std::vector<Span> spans, std::vector<Span> holes);

// Positive if the corners turn as j does.
double SignedArea(const Polygon& polygon);

class Areas {
 public:
  struct Part {
    Polygon polygon;
    double pen = 0.0;  // The width of a line that is drawn along its edge.
    bool is_hole = false;
  };

  explicit Areas(const std::vector<Part>& parts = {});

  bool Holds(Spot spot) const;

  // To the nearest edge, as far as its pen reaches; at most `limit`.
  double DistanceToEdge(Spot spot, double limit) const;

  // Where origin + x direction is inside, for x in `range`.
  std::vector<Span> Along(Spot origin, Spot direction, Span range) const;

 private:
  // The inside lies on its side towards j.
  struct Edge {
    Spot start;
    Spot end;
    double pen;
  };
  struct Crossing {
    double place;
    int step;      // +1 into a polygon, -1 out of one.
    double spill;  // How far the pen reaches beyond it.
  };

  std::vector<Crossing> Crossings(Spot origin, Spot direction, Span range) const;
  int WindingAt(Spot spot) const;

  std::vector<Edge> edges_;
  BoxIndex index_;
  Box bounds_;
  double widest_pen_ = 0.0;
  // Lines across all the polygons, with the sum of the steps so far at each crossing. From the
  // nearest of them a short search tells whether a place is inside.
  std::vector<std::vector<Crossing>> rows_;
};

}  // namespace sdastrip
