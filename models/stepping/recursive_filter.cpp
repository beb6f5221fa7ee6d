#include "models/stepping/recursive_filter.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {
RecursiveFilter::RecursiveFilter(const RationalMatrix& rational)
    : size_(rational.at_dc.rows()),
      padded_(PaddedToLanes(std::ssize(rational.poles))),
      at_dc_(rational.at_dc),
      poles_(padded_, 1),
      residues_(padded_, size_ * size_),
      decay_(padded_, 1),
      gain_(padded_, 1),
      last_gain_(padded_, 1),
      states_(padded_, 2 * size_),
      decayed_(padded_, 2 * size_),
      direct_(at_dc_),
      memory_(Matrix::Zero(size_, 2)),
      last_input_(memory_),
      last_change_(memory_) {
  for (Index index = 0; index < std::ssize(rational.poles); ++index) {
    poles_.real(index) = rational.poles[index].real();
    poles_.imaginary(index) = rational.poles[index].imag();
    fastest_pole_ = std::max(fastest_pole_, std::abs(rational.poles[index]));
    const ComplexVector by_rows = rational.residues[index].transpose().reshaped();
    residues_.real.row(index) = by_rows.real().transpose();
    residues_.imaginary.row(index) = by_rows.imag().transpose();
  }
}

FilterArrays RecursiveFilter::Arrays() {
  return {size_,
          padded_,
          poles_.Split(),
          residues_.Split(),
          decay_.Split(),
          gain_.Split(),
          last_gain_.Split(),
          states_.Split(),
          decayed_.Split(),
          at_dc_.data(),
          direct_.data(),
          memory_.data(),
          last_input_.data(),
          last_change_.data()};
}

void RecursiveFilter::SetStep(const TimeStep& step) {
  if (padded_ == 0) return;
  Dispatch(instructions_,
           [&]<InstructionSet kSet>() { ComputeStepFactors<kSet>(Arrays(), step, fastest_pole_); });
}

void RecursiveFilter::Predict() {
  if (padded_ == 0) return;
  Dispatch(instructions_, [&]<InstructionSet kSet>() { ComputeMemory<kSet>(Arrays()); });
}

void RecursiveFilter::Advance(const Matrix& input) {
  if (padded_ == 0) return;
  Dispatch(instructions_,
           [&]<InstructionSet kSet>() { ComputeStates<kSet>(Arrays(), input.data()); });
}

}  // namespace sdastrip
