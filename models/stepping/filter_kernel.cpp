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

// With x = p h, a straight line gives a state the gain f1 = (exp(x) - 1) / x, and the parabola
// u (u - 1) gives it 2 f2 - f1, with f2 = (f1 - 1) / x. Both come from their series and then by
// doubling x; neither loses digits near 0.
template <InstructionSet kSet>
[[gnu::flatten]] void ComputeStepFactors(const FilterArrays& filter, const TimeStep& step,
                                         double fastest_pole) {
  // Eleven terms are exact to rounding within this radius.
  constexpr double kSeriesRadius = 0.25;
  constexpr int kTerms = 11;
  const Index size = filter.size;
  const Index padded = filter.padded;
  double length = step.length;
  int doublings = 0;
  for (; fastest_pole * length > kSeriesRadius; ++doublings) length *= 0.5;
  for (Index pole = 0; pole < padded; pole += kLaneCount) {
    const ComplexLanes argument = Load(filter.poles, pole) * length;
    ComplexLanes twice_second = argument * (1.0 / kTerms) + 1.0;
#pragma GCC unroll 8
    for (int order = kTerms - 1; order >= 3; --order)
      twice_second = twice_second * (argument * (1.0 / order)) + 1.0;
    ComplexLanes gain = twice_second * (argument * 0.5) + 1.0;
    ComplexLanes change = gain * argument;
    for (int doubling = 0; doubling < doublings; ++doubling) {
      twice_second = (gain * gain + twice_second) * 0.5;
      gain = gain * (change * 0.5 + 1.0);
      change = change * (change + 2.0);
    }
    const ComplexLanes of_parabola = twice_second - gain;
    Store(change + 1.0, filter.decay, pole);
    Store(gain + of_parabola * step.by_change, filter.gain, pole);
    Store(of_parabola * -step.by_last_change, filter.last_gain, pole);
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
  for (Index column = 0; column < 2 * size; ++column) {
    for (Index pole = 0; pole < padded; pole += kLaneCount) {
      const Index place = column * padded + pole;
      Store(Load(filter.states, place) * Load(filter.decay, pole) +
                Load(filter.last_gain, pole) * filter.last_change[column],
            filter.decayed, place);
    }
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
    filter.last_change[column] = change;
    for (Index pole = 0; pole < padded; pole += kLaneCount) {
      const Index place = column * padded + pole;
      Store(Load(filter.decayed, place) + Load(filter.gain, pole) * change, filter.states, place);
    }
  }
}

template void ComputeStepFactors<lanes::kCompiledSet>(const FilterArrays&, const TimeStep&, double);
template void ComputeMemory<lanes::kCompiledSet>(const FilterArrays&);
template void ComputeStates<lanes::kCompiledSet>(const FilterArrays&, const double*);

}  // namespace sdastrip
