// Run-time choice of vector instructions.
//
// A kernel is a function template on its InstructionSet, defined in a file named *_kernel.cpp. The
// build compiles that file once for each set (cmake/Stages.cmake), so one binary runs on any
// processor of its family. Kernels take plain arrays, and do their arithmetic with xsimd.
#pragma once

#include "sda/base/numbers.h"

namespace sdastrip {

// The baseline is what the compiler assumes: SSE2 on x86-64, NEON on ARM64.
enum class InstructionSet { kScalar, kBaseline, kAvx2, kAvx512 };

// The widest that this processor has, unless this thread has been limited.
InstructionSet BestInstructionSet();

// For tests and benchmarks. It holds for this thread, and for the objects that it makes from now
// on.
void LimitInstructionSet(InstructionSet widest);

// Arrays for kernels are padded to a multiple of this many doubles.
inline constexpr Index kWidestLanes = 8;

constexpr Index PaddedToLanes(Index count) {
  return (count + kWidestLanes - 1) / kWidestLanes * kWidestLanes;
}

// Calls call.operator()<instructions>().
template <class Call>
auto Dispatch(InstructionSet instructions, const Call& call) {
#ifdef __x86_64__
  if (instructions == InstructionSet::kAvx512)
    return call.template operator()<InstructionSet::kAvx512>();
  if (instructions == InstructionSet::kAvx2)
    return call.template operator()<InstructionSet::kAvx2>();
#endif
  if (instructions == InstructionSet::kScalar)
    return call.template operator()<InstructionSet::kScalar>();
  return call.template operator()<InstructionSet::kBaseline>();
}

}  // namespace sdastrip
