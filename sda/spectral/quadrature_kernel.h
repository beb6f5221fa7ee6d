// The inner loops that turn samples over bx into Galerkin matrices.
#pragma once

#include "sda/spectral/green.h"
#include "sda/spectral/near_rule.h"

namespace sdastrip {

// The number of weighted sums that one pass over the moments forms.
inline constexpr Index kMomentSums = 6;

template <class Scalar>
[[gnu::always_inline]] inline void AddScaled(GreenSample<Scalar>& total,
                                             const GreenSample<Scalar>& sample, auto weight) {
  total.vector += sample.vector * weight;
  total.scalar += sample.scalar * weight;
  total.vector_slope += sample.vector_slope * weight;
  total.scalar_slope += sample.scalar_slope * weight;
}

// Adds each sample on the path, times `step`, to the weights of its panel's nodes.
template <InstructionSet kSet, class Scalar, class Position>
void GatherPath(const PathPoint<Position>* path, const GreenSample<Scalar>* samples, Index count,
                double step, GreenSample<Scalar>* weights);

// moments[entry * stride + node] += shares[node] * products[entry], for the nodes of one panel.
template <InstructionSet kSet>
void SpreadOverPanel(const double* shares, const double* products, Index entries, double* moments,
                     Index stride);

// See Moments::Contract.
template <InstructionSet kSet>
void ContractMoments(const double* moments, Index nodes, Index stride, const double* weights,
                     double* sums);

}  // namespace sdastrip
