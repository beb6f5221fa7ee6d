#include "sda/spectral/quadrature_kernel.h"

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {

template <InstructionSet kSet, class Scalar, class Position>
[[gnu::flatten]] void GatherPath(const PathPoint<Position>* path,
                                 const GreenSample<Scalar>* samples, Index count, double step,
                                 GreenSample<Scalar>* weights) {
  for (Index index = 0; index < count; ++index) {
    GreenSample<Scalar> scaled;
    AddScaled(scaled, samples[index], step);
    for (Index node = 0; node < kPanelNodes; ++node)
      AddScaled(weights[path[index].panel * kPanelNodes + node], scaled, path[index].weights[node]);
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void SpreadOverPanel(const double* shares, const double* products, Index entries,
                                      double* moments, Index stride) {
  for (Index node = 0; node < kPanelNodes; node += lanes::kLaneCount) {
    const lanes::Lanes share = lanes::Load(shares + node);
    for (Index entry = 0; entry < entries; ++entry) {
      double* const target = moments + entry * stride + node;
      lanes::Store(lanes::Load(target) + share * products[entry], target);
    }
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void ContractMoments(const double* moments, Index nodes, Index stride,
                                      const double* weights, double* sums) {
  for (Index entry = 0; entry < stride; entry += lanes::kLaneCount) {
    const Index lane = entry % kWidestLanes;
    const double* const source = moments + (entry - lane) * nodes + lane;
    std::array<lanes::Lanes, kMomentSums> totals{};
    for (Index node = 0; node < nodes; ++node) {
      const lanes::Lanes moment = lanes::Load(source + node * kWidestLanes);
#pragma GCC unroll 6
      for (Index sum = 0; sum < kMomentSums; ++sum)
        totals[sum] += moment * weights[node * kMomentSums + sum];
    }
#pragma GCC unroll 6
    for (Index sum = 0; sum < kMomentSums; ++sum)
      lanes::Store(totals[sum], sums + sum * stride + entry);
  }
}

template void GatherPath<lanes::kCompiledSet>(const PathPoint<double>*, const GreenSample<double>*,
                                              Index, double, GreenSample<double>*);
template void GatherPath<lanes::kCompiledSet>(const PathPoint<double>*, const GreenSample<Complex>*,
                                              Index, double, GreenSample<Complex>*);
template void GatherPath<lanes::kCompiledSet>(const PathPoint<Complex>*,
                                              const GreenSample<Complex>*, Index, double,
                                              GreenSample<Complex>*);
template void SpreadOverPanel<lanes::kCompiledSet>(const double*, const double*, Index, double*,
                                                   Index);
template void ContractMoments<lanes::kCompiledSet>(const double*, Index, Index, const double*,
                                                   double*);

}  // namespace sdastrip
