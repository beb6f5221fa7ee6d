// The inner loops of a RecursiveFilter, over its poles.
#pragma once

#include "models/stepping/time_step.h"
#include "sda/numerics/lanes.h"

namespace sdastrip {

// Complex numbers as two arrays, in columns of `padded` poles.
struct SplitArray {
  double* real;
  double* imaginary;
};

// A filter's arrays. The real matrices are stored by columns, with `size` rows.
struct FilterArrays {
  Index size;
  Index padded;
  SplitArray poles;
  SplitArray residues;  // Column size * output + input.
  SplitArray decay;
  SplitArray gain;
  SplitArray last_gain;
  SplitArray states;  // Column size * signal + input.
  SplitArray decayed;
  const double* at_dc;
  double* direct;
  double* memory;
  double* last_input;
  double* last_change;
};

// Sets decay, both gains and direct. `fastest_pole` is the largest magnitude of a pole.
template <InstructionSet kSet>
void ComputeStepFactors(const FilterArrays& filter, const TimeStep& step, double fastest_pole);

// Sets decayed and memory.
template <InstructionSet kSet>
void ComputeMemory(const FilterArrays& filter);

// Sets states, last_input and last_change.
template <InstructionSet kSet>
void ComputeStates(const FilterArrays& filter, const double* input);

}  // namespace sdastrip
