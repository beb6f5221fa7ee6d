// When a line with the characteristic admittance Yc = G + jB is passive.
//
// Its ends driven alike or opposite show (1 +- H)^-1 (1 -+ H) Yc. Both have a positive Hermitian
// part exactly when, for c = +j and c = -j,
//   norm[(G + B G^-1 B)^-1/2 (H G^1/2 - c B G^-1/2)] <= 1,
// which is convex in H. Once the line is two wavelengths long the rule is imposed for every |c| =
// 1, so that the delay's oscillation needs no sampling.
#pragma once

#include "models/fit/channel_data.h"

namespace sdastrip {

// The rule at one frequency: norm[left H right -+ j offset] <= limit.
struct PassiveSet {
  double frequency = 0.0;
  Matrix left;
  Matrix right;
  Matrix offset;  // Empty where the rule holds for every phase.
  double limit = 1.0;
  double margin = 0.0;  // How far inside a fit should stay.

  // `side` is +1 or -1.
  ComplexMatrix Image(const ComplexMatrix& transfer, double side) const;

  // The singular values less the limit, ascending, each on its worse side.
  Vector Excesses(const ComplexMatrix& transfer) const;
};

class PassivityRule {
 public:
  PassivityRule(const RationalMatrix& admittance, const ChannelData& data, double delay);

  PassiveSet At(double frequency) const;

  // The factor, at most 1, that takes H to about the margin.
  double Shrinkage(double frequency, const ComplexMatrix& transfer) const;

  // Up to here the phase of H matters.
  double PhaseLimit() const { return 2.0 / transit_time_; }
  double Range() const { return target_.Range(); }
  double Delay() const { return delay_; }
  const RationalMatrix& Admittance() const { return admittance_; }

 private:
  const RationalMatrix& admittance_;
  FitTarget target_;
  double transit_time_;
  double delay_;
  double lowest_feature_;
  double loss_angle_;
};

}  // namespace sdastrip
