#include "models/stepping/wave_history.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {

WaveHistory::WaveHistory(Index width)
    : width_(width), stride_(kWaves + 2 * width), ring_(capacity_ * stride_) {
  // Before any delay.
  ring_[kTime] = -2.0;
  ring_[stride_ + kTime] = -1.0;
}

void WaveHistory::Append(double time, const Matrix& waves) {
  if (count_ == capacity_) {
    std::rotate(ring_.begin(), ring_.begin() + Place(0), ring_.end());
    first_ = 0;
    capacity_ *= 2;
    ring_.resize(capacity_ * stride_);
  }
  const double* const older = Sample(count_ - 2);
  double* const last = ring_.data() + Place(count_ - 1);
  double* const added = ring_.data() + Place(count_++);
  const double new_rate = 1.0 / (time - last[kTime]);
  const double old_rate = 1.0 / (last[kTime] - older[kTime]);
  const double joint_rate = 1.0 / (time - older[kTime]);
  added[kTime] = time;
  added[kSlope] = 0.0;
  for (Index place = kWaves; place < kWaves + width_; ++place) {
    added[place] = waves(place - kWaves);
    added[place + width_] = older[place + width_];
    const double slope = (added[place] - last[place]) * new_rate;
    last[place + width_] = (slope - (last[place] - older[place]) * old_rate) * joint_rate;
    added[kSlope] = std::max(added[kSlope], std::abs(slope));
  }
}

void WaveHistory::Forget(double time) {
  while (count_ > kFewestSamples && Sample(1)[kTime] <= time) {
    first_ = (first_ + 1) & (capacity_ - 1);
    --count_;
  }
}

// The interval starts at the returned sample; the last one reaches on for ever.
Index WaveHistory::IntervalOf(double time) const {
  Index interval = 0;
  while (interval + 2 < count_ && Sample(interval + 1)[kTime] < time) ++interval;
  return interval;
}

double WaveHistory::Linear(Index interval, double time, Index wave) const {
  const double* const left = Sample(interval);
  const double* const right = Sample(interval + 1);
  const double share = (time - left[kTime]) / (right[kTime] - left[kTime]);
  return left[kWaves + wave] + share * (right[kWaves + wave] - left[kWaves + wave]);
}

double WaveHistory::Interpolate(double time, const TimeStep& step, Matrix& known) const {
  const double* const last = Sample(count_ - 1);
  if (time > last[kTime]) {
    const double* const older = Sample(count_ - 2);
    const double place = (time - last[kTime]) / step.length;
    const double parabola = place * (place - 1.0);
    const double share = place + parabola * step.by_change;
    for (Index wave = 0; wave < width_; ++wave) {
      const double change = last[kWaves + wave] - older[kWaves + wave];
      known(wave) = (1.0 - share) * last[kWaves + wave] - parabola * step.by_last_change * change;
    }
    return share;
  }
  const Index interval = IntervalOf(time);
  const double* const left = Sample(interval);
  const double* const right = Sample(interval + 1);
  const double bow = (time - left[kTime]) * (right[kTime] - time);
  for (Index wave = 0; wave < width_; ++wave) {
    known(wave) = Linear(interval, time, wave);
    // The harmonic mean of the two curvatures: third order on smooth waves, no overshoot at
    // corners.
    const double before = left[kWaves + width_ + wave];
    const double after = right[kWaves + width_ + wave];
    if (before * after > 0.0) known(wave) -= bow * 2.0 * before * after / (before + after);
  }
  return 0.0;
}

double WaveHistory::ThirdDifference(double time, const Matrix& waves) const {
  const double* const last = Sample(count_ - 1);
  const double* const older = Sample(count_ - 2);
  double largest = 0.0;
  for (Index place = kWaves; place < kWaves + width_; ++place) {
    const double slope = (waves(place - kWaves) - last[place]) / (time - last[kTime]);
    const double last_slope = (last[place] - older[place]) / (last[kTime] - older[kTime]);
    largest = std::max(
        largest, std::abs((slope - last_slope) / (time - older[kTime]) - older[place + width_]));
  }
  return largest / (time - Sample(count_ - 3)[kTime]);
}

double WaveHistory::SlopeTo(double time, const Matrix& waves) const {
  const double* const last = Sample(count_ - 1);
  return (waves.reshaped() - Eigen::Map<const Vector>(last + kWaves, width_))
             .cwiseAbs()
             .maxCoeff() /
         (time - last[kTime]);
}

double WaveHistory::LargestSlope(double from, double to) const {
  double slope = 0.0;
  for (Index sample = IntervalOf(from) + 1; sample < count_; ++sample) {
    slope = std::max(slope, Sample(sample)[kSlope]);
    if (Sample(sample)[kTime] >= to) break;
  }
  return slope;
}

WaveHistory::Corner WaveHistory::SharpestCorner(double from, double to) const {
  to = std::min(to, Sample(count_ - 1)[kTime]);
  const Index first = IntervalOf(from);
  const Index last = IntervalOf(to);
  Corner corner;
  for (Index wave = 0; wave < width_ && first < last; ++wave) {
    const double start = Linear(first, from, wave);
    const double slope = (Linear(last, to, wave) - start) / (to - from);
    for (Index sample = first + 1; sample <= last; ++sample) {
      const double time = Sample(sample)[kTime];
      const double distance =
          std::abs(Sample(sample)[kWaves + wave] - start - slope * (time - from));
      if (distance > corner.distance) corner = {time, distance};
    }
  }
  return corner;
}

}  // namespace sdastrip
