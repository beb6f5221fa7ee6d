#include "models/stepping/filter_kernel.h"

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {

namespace {

using lanes::ComplexLanes;
using lanes::kLaneCount;
using lanes::Lanes;

ComplexLanes Load(SplitArray array, Index place) {
  return {lanes::Load(array.real + place), lanes::Load(array.imaginary + place)};
}

void Store(const ComplexLanes& value, SplitArray array, Index place) {
  lanes::Store(value.real, array.real + place);
  lanes::Store(value.imag, array.imaginary + place);
}

}  // namespace

// (exp(x) - 1) / x by its series, then by doubling; neither loses digits near 0.
template <InstructionSet kSet>
[[gnu::flatten]] void ComputeStepFactors(const FilterArrays& filter, double step,
                                         double fastest_pole) {
  // Eleven terms are exact to rounding within this radius.
  constexpr double kSeriesRadius = 0.25;
  constexpr int kTerms = 11;
  const Index size = filter.size;
  const Index padded = filter.padded;
  int doublings = 0;
  for (; fastest_pole * step > kSeriesRadius; ++doublings) step *= 0.5;
  for (Index pole = 0; pole < padded; pole += kLaneCount) {
    const ComplexLanes argument = Load(filter.poles, pole) * step;
    ComplexLanes gain = argument * (1.0 / kTerms) + 1.0;
#pragma GCC unroll 9
    for (int order = kTerms - 1; order >= 2; --order)
      gain = gain * (argument * (1.0 / order)) + 1.0;
    ComplexLanes change = gain * argument;
    for (int doubling = 0; doubling < doublings; ++doubling) {
      gain = gain * (change * 0.5 + 1.0);
      change = change * (change + 2.0);
    }
    Store(change + 1.0, filter.decay, pole);
    Store(gain, filter.gain, pole);
  }
  for (Index output = 0; output < size; ++output) {
    for (Index input = 0; input < size; ++input) {
      Lanes sum{};
      for (Index pole = 0; pole < padded; pole += kLaneCount)
        sum += Load(filter.residues, (size * output + input) * padded + pole)
                   .RealOfProduct(Load(filter.gain, pole));
      filter.direct[size * input + output] = filter.at_dc[size * input + output] + lanes::Sum(sum);
    }
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void ComputeMemory(const FilterArrays& filter) {
  const Index size = filter.size;
  const Index padded = filter.padded;
  const Index stride = size * padded;
  for (Index first = 0; first < 2 * stride; first += padded) {
    for (Index pole = 0; pole < padded; pole += kLaneCount)
      Store(Load(filter.states, first + pole) * Load(filter.decay, pole), filter.decayed,
            first + pole);
  }
  for (Index output = 0; output < size; ++output) {
    Lanes first{};
    Lanes second{};
    for (Index place = 0; place < stride; place += kLaneCount) {
      const ComplexLanes residue = Load(filter.residues, output * stride + place);
      first += residue.RealOfProduct(Load(filter.decayed, place));
      second += residue.RealOfProduct(Load(filter.decayed, stride + place));
    }
    filter.memory[output] = lanes::Sum(first);
    filter.memory[size + output] = lanes::Sum(second);
    for (Index input = 0; input < size; ++input) {
      const double instant =
          filter.direct[size * input + output] - filter.at_dc[size * input + output];
      filter.memory[output] -= instant * filter.last_input[input];
      filter.memory[size + output] -= instant * filter.last_input[size + input];
    }
  }
}

template <InstructionSet kSet>
[[gnu::flatten]] void ComputeStates(const FilterArrays& filter, const double* input) {
  // Keeps idle states out of the slow subnormal range without touching the host's rounding mode.
  constexpr double kTrickle = 1e-100;
  const Index padded = filter.padded;
  for (Index column = 0; column < 2 * filter.size; ++column) {
    const double change = input[column] - filter.last_input[column] + kTrickle;
    filter.last_input[column] = input[column];
    for (Index pole = 0; pole < padded; pole += kLaneCount) {
      const Index place = column * padded + pole;
      Store(Load(filter.decayed, place) + Load(filter.gain, pole) * change, filter.states, place);
    }
  }
}

template void ComputeStepFactors<lanes::kCompiledSet>(const FilterArrays&, double, double);
template void ComputeMemory<lanes::kCompiledSet>(const FilterArrays&);
template void ComputeStates<lanes::kCompiledSet>(const FilterArrays&, const double*);

}  // namespace sdastrip
