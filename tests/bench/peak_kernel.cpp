#include "tests/bench/peak_kernel.h"

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {

template <InstructionSet kSet>
[[gnu::flatten]] double MultiplyAndAdd(int rounds, double& value) {
  constexpr int kChains = 12;
  const double factor = value;
  std::array<lanes::Lanes, kChains> chains{};
  for (int chain = 0; chain < kChains; ++chain) chains[chain] += factor * chain;
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (int chain = 0; chain < kChains; ++chain) chains[chain] = chains[chain] * factor + factor;
  }
  lanes::Lanes sum{};
  for (const lanes::Lanes& chain : chains) sum += chain;
  value += 1e-30 * lanes::Sum(sum);
  return 2.0 * rounds * kChains * lanes::kLaneCount;
}

template double MultiplyAndAdd<lanes::kCompiledSet>(int, double&);

}  // namespace sdastrip
