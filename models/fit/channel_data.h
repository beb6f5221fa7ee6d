// What a channel's Yc and H are fitted to: the line with its DC resistance and conductance moved to
// its ends.
#pragma once

#include "models/fit/rational.h"
#include "models/table/line_table.h"
#include "models/table/network.h"
#include "sda/line_solver.h"

namespace sdastrip {

// A channel's units are taken at band / this, where a pulse has most of its energy.
inline constexpr double kBandOverReference = 20.0;

// The weight of the measure that is even in log f, which keeps low frequencies in a fit.
inline constexpr double kLogarithmicWeight = 0.02;

// Real poles this far apart follow a smooth function of log f to about 1e-4.
inline constexpr double kRealPoleRatio = 2.6;

class ChannelData {
 public:
  // The table, in a channel's units, must outlive the target.
  ChannelData(const LineTable& table, double length, double band, double tolerance);

  Waves At(double frequency) const;

  // A parallel RC at each end; the same amount is taken out of the distributed line.
  RationalMatrix EndImpedance() const;
  // Likewise a series RL, if the line conducts at DC.
  std::optional<RationalMatrix> EndAdmittance() const;

  // Below this, L and C are constant or the line is too short to show that they are not.
  double LowestFeature() const;

  // Whether the skin effect goes on below that, as it does for ever in a line that is given by its
  // matrices. No pole can follow it there.
  bool HasSkinTail() const;

  Delays DelaysAt(double frequency) const;

  Index Size() const { return table_.Conductors(); }
  double Length() const { return length_; }
  double Band() const { return band_; }
  double Tolerance() const { return tolerance_; }
  double TransitTime() const { return transit_time_; }

 private:
  LineConstants ConstantsAt(double frequency) const;

  const LineTable& table_;
  double length_;
  double band_;
  double tolerance_;
  double transit_time_;
  DcNetwork at_dc_;
  double end_corner_ = 0.0;  // Of the RC, in rad/s; zero without loss at DC.
};

// The spectrum of a Gaussian of half width 1 / band, which the fit's error is quoted for.
double TestSpectrum(double frequency, double band);

// The root of each frequency's share of a measure that is even in f, plus `logarithmic` times one
// that is even in log f.
Vector SampleMeasure(const std::vector<double>& frequencies, double band, double logarithmic);

}  // namespace sdastrip
