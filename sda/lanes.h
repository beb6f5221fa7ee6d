// Run-time choice of vector instructions. A kernel is a template on its lane type; it is compiled
// once for each instruction set, so that one binary runs on any x86-64.
#pragma once

#include <cstring>

#include "sda/numbers.h"

namespace sdastrip {

enum class InstructionSet { kScalar, kSse2, kAvx2, kAvx512 };

inline InstructionSet BestInstructionSet() {
  if (__builtin_cpu_supports("avx512f")) return InstructionSet::kAvx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return InstructionSet::kAvx2;
  return InstructionSet::kSse2;
}

using Lanes1 [[gnu::vector_size(8)]] = double;
using Lanes2 [[gnu::vector_size(16)]] = double;
using Lanes4 [[gnu::vector_size(32)]] = double;
using Lanes8 [[gnu::vector_size(64)]] = double;

template <class Lanes>
inline constexpr Index kLaneCount = sizeof(Lanes) / sizeof(double);

// Arrays for kernels are padded to a multiple of this.
inline constexpr Index kWidestLanes = kLaneCount<Lanes8>;

constexpr Index PaddedToLanes(Index count) {
  return (count + kWidestLanes - 1) / kWidestLanes * kWidestLanes;
}

template <class Lanes>
Lanes LoadLanes(const double* source) {
  Lanes lanes;
  std::memcpy(&lanes, source, sizeof lanes);
  return lanes;
}

template <class Lanes>
void StoreLanes(const Lanes& lanes, double* target) {
  std::memcpy(target, &lanes, sizeof lanes);
}

template <class Lanes>
double SumOfLanes(const Lanes& lanes) {
  double sum = 0.0;
#pragma omp simd reduction(+ : sum)
  for (Index lane = 0; lane < kLaneCount<Lanes>; ++lane) sum += lanes[lane];
  return sum;
}

namespace internal {

template <class Kernel>
[[gnu::target("avx512f,fma"), gnu::flatten]] void RunAvx512(const Kernel& kernel) {
  kernel.template operator()<Lanes8>();
}

template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] void RunAvx2(const Kernel& kernel) {
  kernel.template operator()<Lanes4>();
}

template <class Lanes, class Kernel>
[[gnu::flatten]] void RunBaseline(const Kernel& kernel) {
  kernel.template operator()<Lanes>();
}

}  // namespace internal

// Calls kernel.operator()<Lanes>(), with all that it calls inlined and compiled for `instructions`.
template <class Kernel>
void RunVectorised(InstructionSet instructions, const Kernel& kernel) {
  switch (instructions) {
    case InstructionSet::kAvx512:
      return internal::RunAvx512(kernel);
    case InstructionSet::kAvx2:
      return internal::RunAvx2(kernel);
    case InstructionSet::kSse2:
      return internal::RunBaseline<Lanes2>(kernel);
    case InstructionSet::kScalar:
      return internal::RunBaseline<Lanes1>(kernel);
  }
}

}  // namespace sdastrip
