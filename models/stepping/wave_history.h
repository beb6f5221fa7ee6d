// The waves that are on their way along a line: samples at the accepted time points, in a ring.
#pragma once

#include <vector>

#include "models/stepping/time_step.h"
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

  // The waves at `time` are `known` plus the returned share of the next sample, one `step` on.
  // The share is zero unless `time` is after the last sample.
  double Interpolate(double time, const TimeStep& step, Matrix& known) const;

  // The largest third divided difference of any wave, were these the next sample.
  double ThirdDifference(double time, const Matrix& waves) const;
  // The largest slope of any wave from the last sample to these.
  double SlopeTo(double time, const Matrix& waves) const;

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
  // second divided differences. The last sample has none yet, and holds those of two before it.
  static constexpr Index kTime = 0;
  static constexpr Index kSlope = 1;
  static constexpr Index kWaves = 2;
  static constexpr Index kFewestSamples = 3;

  Index Place(Index sample) const { return ((first_ + sample) & (capacity_ - 1)) * stride_; }
  const double* Sample(Index sample) const { return ring_.data() + Place(sample); }
  Index IntervalOf(double time) const;
  double Linear(Index interval, double time, Index wave) const;

  Index width_;
  Index stride_;
  Index capacity_ = 16;  // A power of two.
  Index first_ = 0;
  Index count_ = kFewestSamples;
  std::vector<double> ring_;
};

}  // namespace sdastrip
