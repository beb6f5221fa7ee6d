// The waves that are on their way along a line: samples at the accepted time points, in a ring.
#pragma once

#include <vector>

#include "sda/numerics/matrix.h"

namespace sdastrip {

// The waves are zero up to time 0.
class WaveHistory {
 public:
  // `width` is the number of values in a sample.
  explicit WaveHistory(Index width);

  void Append(double time, const Matrix& waves);

  // Drops the samples that no query from `time` on needs.
  void Forget(double time);

  // The waves at `time` are `known` plus the returned share of the next sample, due at `next_time`.
  // The share is zero unless `time` is after the last sample.
  double Interpolate(double time, double next_time, Matrix& known) const;

  // The steepest slope of any wave between two times.
  double LargestSlope(double from, double to) const;

  struct Corner {
    double time = 0.0;
    double distance = 0.0;
  };
  // The sample between two times that lies furthest from the straight line between them.
  Corner SharpestCorner(double from, double to) const;

 private:
  // A sample holds its time, the largest slope since the sample before, then the waves and their
  // second divided differences.
  static constexpr Index kTime = 0;
  static constexpr Index kSlope = 1;
  static constexpr Index kWaves = 2;

  Index Place(Index sample) const { return ((first_ + sample) & (capacity_ - 1)) * stride_; }
  const double* Sample(Index sample) const { return ring_.data() + Place(sample); }
  Index IntervalOf(double time) const;
  double Linear(Index interval, double time, Index wave) const;

  Index width_;
  Index stride_;
  Index capacity_ = 16;  // A power of two.
  Index first_ = 0;
  Index count_ = 2;
  std::vector<double> ring_;
};

}  // namespace sdastrip
