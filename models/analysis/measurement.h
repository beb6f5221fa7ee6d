// The S-parameters of one or two lengths of a line, and how far a model is from them.
#pragma once

#include <functional>

#include "models/formats/touchstone.h"
#include "sda/line_solver.h"

namespace sdastrip {

struct MeasuredLength {
  Touchstone data;  // At 50 ohms.
  double length = 0.0;
};

// The near ports, then the far ones in the same order, counted from 0. Each port goes with the one
// that it passes most to at the lowest frequencies. Throws InputError.
std::vector<Index> ThroughPorts(const Touchstone& data);

// Above 0 Hz.
using LineFunction = std::function<LineConstants(double)>;

// Root mean squares over the frequencies.
struct Misfit {
  double scattering = 0.0;   // Of the waves that leave for a unit wave at one port.
  double propagation = 0.0;  // Of gamma times the difference of two lengths; else zero.
};

// Between the line and the instrument lie ends that are not known. With two lengths they cancel
// from the modes' propagation, which is all that counts at the top of the band. A simple model of
// them, whose unknowns are `ends`, leaves the impedance to be seen in the S-parameters.
class Measurement {
 public:
  // Throws InputError if the files do not agree, or their points are too far apart.
  Measurement(std::vector<MeasuredLength> lengths, const std::vector<Index>& ports);

  Index Conductors() const { return points_.front().matrices.front().rows() / 2; }
  bool HasTwoLengths() const { return lengths_.size() > 1; }
  double Longest() const { return lengths_.back(); }
  double Lowest() const { return points_.front().frequency; }
  double Highest() const { return points_.back().frequency; }

  // First guesses: per metre, and of the ends.
  double Delay() const { return delay_; }
  const Vector& Ends() const { return ends_; }

  // At most about `count` of the points up to `top`, but at least a few.
  std::vector<std::size_t> PointsUpTo(double top, Index count) const;

  // Weighted, and softened where they are large. Their number depends only on the points.
  Vector Residuals(const LineFunction& line, const Vector& ends,
                   const std::vector<std::size_t>& points) const;

  Misfit MisfitOf(const LineFunction& line, const Vector& ends, double top) const;

  // For each point: its frequency, and the measured gamma of each mode that lies nearest to the
  // line's.
  std::vector<std::pair<double, ComplexVector>> Propagation(const LineFunction& line) const;

 private:
  struct Point {
    double frequency = 0.0;
    std::vector<ComplexMatrix> matrices;  // By length.
    ComplexVector exponents;              // +-gamma times `span_`, but for whole turns.
    double transmission = 0.0;            // Of the longest.
  };

  void GuessDelays();
  ComplexVector ExponentErrors(const Point& point, const Waves& waves) const;
  ComplexMatrix ScatteringError(const Point& point, std::size_t length, const Waves& waves,
                                const Vector& ends) const;

  std::vector<double> lengths_;  // Ascending.
  double span_;                  // Their difference, or the one.
  std::vector<Point> points_;
  double delay_ = 0.0;
  Vector ends_;
};

}  // namespace sdastrip
