// The inner loops of symmetric elimination.
#pragma once

#include "sda/numerics/lanes.h"

namespace sdastrip {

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

// Eliminates the unknowns from `first` up to `end` of a symmetric matrix, stored by columns, and
// leaves the multipliers in their place. Columns from `untouched` on are left to the caller.
template <InstructionSet kSet, class Scalar>
void Eliminate(Scalar* matrix, Index size, Index first, Index end, Index untouched);

// Back-substitutes into `extension`, which has `kept` rows and starts as zeros and then the
// identity. `images` gets its product with the lower triangle of `slope`, the diagonal halved.
template <InstructionSet kSet, class Scalar>
void ExtendKept(const Scalar* factors, const Scalar* slope, Index size, Index kept,
                Scalar* extension, Scalar* images);

}  // namespace sdastrip
