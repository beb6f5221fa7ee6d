#include "sda/numerics/lanes.h"

#include <algorithm>

namespace sdastrip {
namespace {

thread_local InstructionSet instruction_limit = InstructionSet::kAvx512;

// Unlike xsimd 8's own test, the compiler's also asks whether the system saves the wide registers.
InstructionSet WidestOfProcessor() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return InstructionSet::kAvx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return InstructionSet::kAvx2;
#endif
  return InstructionSet::kBaseline;
}

}  // namespace

InstructionSet BestInstructionSet() { return std::min(WidestOfProcessor(), instruction_limit); }

void LimitInstructionSet(InstructionSet widest) { instruction_limit = widest; }

}  // namespace sdastrip
