// The arithmetic peak of one core.
#pragma once

#include "sda/numerics/lanes.h"

namespace sdastrip {

// Independent multiply-adds, as many as keep every unit busy. Returns the number of operations.
template <InstructionSet kSet>
double MultiplyAndAdd(int rounds, double& value);

}  // namespace sdastrip
