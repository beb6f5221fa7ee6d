// What a channel's Yc and H are fitted to: the line with its DC resistance and conductance moved to
// its ends.
#pragma once

#include "models/fit/fit_target.h"
#include "models/fit/rational.h"
#include "models/table/line_table.h"
#include "models/table/network.h"
#include "sda/line_solver.h"

namespace sdastrip {

// A channel's units are taken at band / this, where a pulse has most of its energy.
inline constexpr double kBandOverReference = 20.0;

// Real poles this far apart follow a smooth function of log f to about 1e-4, and leave a passive
// line's capacitance right to about 5e-4.
inline constexpr double kRealPoleRatio = 2.3;

class ChannelData {
 public:
  // The table, in a channel's units, must outlive the data.
  ChannelData(const LineTable& table, double length, const FitTarget& target);

  Waves At(double frequency) const;

  // A parallel RC at each end; the same amount is taken out of the distributed line.
  RationalMatrix EndImpedance() const;
  // Likewise a series RL, if the line conducts at DC.
  std::optional<RationalMatrix> EndAdmittance() const;

  // Below this, L and C are constant.
  double LowestFeature() const;

  // The root of each frequency's share of the measure that a fit's squared errors are summed by.
  Vector Measure(const std::vector<double>& frequencies) const;

  Delays DelaysAt(double frequency) const;

  Index Size() const { return table_.Conductors(); }
  double Length() const { return length_; }
  const FitTarget& Target() const { return target_; }
  double TransitTime() const { return transit_time_; }

 private:
  LineConstants ConstantsAt(double frequency) const;

  const LineTable& table_;
  double length_;
  FitTarget target_;
  double transit_time_;
  DcNetwork at_dc_;
  double end_corner_ = 0.0;  // Of the RC, in rad/s; zero without loss at DC.
  // See SkinTailOf. No poles could follow the tail for ever, so it levels off at this many hertz.
  Matrix tail_;
  double tail_corner_ = 0.0;
};

// The root of each frequency's share of a measure that is even in f, plus `logarithmic` times one
// that is even in log f.
Vector SampleMeasure(const std::vector<double>& frequencies, double band, double logarithmic);

}  // namespace sdastrip
