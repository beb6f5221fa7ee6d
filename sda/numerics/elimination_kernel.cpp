#include "sda/numerics/elimination_kernel.h"

#include "sda/numerics/lane_arithmetic.h"

namespace sdastrip {
namespace {

// target -= factor * source.
[[gnu::always_inline]] inline void SubtractMultiple(double* target, const double* source,
                                                    double factor, Index count) {
#pragma omp simd
  for (Index index = 0; index < count; ++index) target[index] -= factor * source[index];
}

[[gnu::always_inline]] inline void SubtractMultiple(Complex* target, const Complex* source,
                                                    Complex factor, Index count) {
  auto* const out = reinterpret_cast<double*>(target);
  const auto* const in = reinterpret_cast<const double*>(source);
#pragma omp simd
  for (Index index = 0; index < count; ++index) {
    const double real = in[2 * index];
    const double imag = in[2 * index + 1];
    out[2 * index] -= factor.real() * real - factor.imag() * imag;
    out[2 * index + 1] -= factor.real() * imag + factor.imag() * real;
  }
}

// sum over j of weights[j] * values[j * stride], for as many scalars as fill the lanes.
lanes::Lanes WeightedSum(const double* weights, const double* values, Index stride, Index count) {
  lanes::Lanes sum{};
  for (Index step = 0; step < count; ++step)
    sum += lanes::Load(values + step * stride) * weights[step];
  return sum;
}

void AddWeighted(const double* weights, const double* values, Index width, Index count, double sign,
                 double* target) {
  Index lane = 0;
  for (; lane + lanes::kLaneCount <= width; lane += lanes::kLaneCount)
    lanes::Store(
        lanes::Load(target + lane) + sign * WeightedSum(weights, values + lane, width, count),
        target + lane);
  for (; lane < width; ++lane) {
    double sum = 0.0;
    for (Index step = 0; step < count; ++step) sum += weights[step] * values[step * width + lane];
    target[lane] += sign * sum;
  }
}

// The weights' real and imaginary parts are summed apart, and joined at the end.
void AddWeighted(const Complex* weights, const Complex* values, Index width, Index count,
                 double sign, Complex* target) {
  constexpr Index kAtOnce = lanes::kLaneCount / 2;
  Index lane = 0;
  for (; kAtOnce > 0 && lane + kAtOnce <= width; lane += kAtOnce) {
    lanes::Lanes by_real{};
    lanes::Lanes by_imaginary{};
    for (Index step = 0; step < count; ++step) {
      const lanes::Lanes own =
          lanes::Load(reinterpret_cast<const double*>(values + step * width + lane));
      by_real += own * weights[step].real();
      by_imaginary += own * weights[step].imag();
    }
    std::array<Complex, 2 * kWidestLanes> sums;
    lanes::Store(by_real, reinterpret_cast<double*>(sums.data()));
    lanes::Store(by_imaginary, reinterpret_cast<double*>(&sums[kWidestLanes]));
    for (Index part = 0; part < kAtOnce; ++part)
      target[lane + part] += sign * (sums[part] + kJ * sums[kWidestLanes + part]);
  }
  for (; lane < width; ++lane) {
    Complex sum = 0.0;
    for (Index step = 0; step < count; ++step) sum += weights[step] * values[step * width + lane];
    target[lane] += sign * sum;
  }
}

}  // namespace

template <InstructionSet kSet, class Scalar>
[[gnu::flatten]] void Eliminate(Scalar* matrix, Index size, Index first, Index end,
                                Index untouched) {
  for (Index pivot = first; pivot < end; ++pivot) {
    Scalar* const own = matrix + pivot * size;
    const Scalar reciprocal = 1.0 / own[pivot];
    for (Index column = pivot + 1; column < size; ++column) {
      const Scalar multiplier = own[column] * reciprocal;
      if (column < untouched)
        SubtractMultiple(matrix + column * (size + 1), own + column, multiplier, size - column);
      own[column] = multiplier;
    }
  }
}

template <InstructionSet kSet, class Scalar>
[[gnu::flatten]] void ExtendKept(const Scalar* factors, const Scalar* slope, Index size, Index kept,
                                 Scalar* extension, Scalar* images) {
  for (Index column = size - 1; column >= 0; --column) {
    const Index diagonal = column * (size + 1);
    const Index later = size - column - 1;
    Scalar* const own = extension + column * kept;
    if (column < size - kept)
      AddWeighted(factors + diagonal + 1, own + kept, kept, later, -1.0, own);
    AddWeighted(slope + diagonal + 1, own + kept, kept, later, 1.0, images + column * kept);
    AddWeighted(slope + diagonal, own, kept, 1, 0.5, images + column * kept);
  }
}

template void ExtendKept<lanes::kCompiledSet>(const double*, const double*, Index, Index, double*,
                                              double*);
template void ExtendKept<lanes::kCompiledSet>(const Complex*, const Complex*, Index, Index,
                                              Complex*, Complex*);
template void Eliminate<lanes::kCompiledSet>(double*, Index, Index, Index, Index);
template void Eliminate<lanes::kCompiledSet>(Complex*, Index, Index, Index, Index);

}  // namespace sdastrip
