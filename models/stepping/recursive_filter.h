// A rational matrix applied to signals that have the shape of a TimeStep between time points. For
// those it is exact, however long the step.
#pragma once

#include "models/fit/passive_fit.h"
#include "models/stepping/filter_kernel.h"

namespace sdastrip {

// Filters two signals at once, the columns of its input. All start at zero. No method allocates.
class RecursiveFilter {
 public:
  explicit RecursiveFilter(const RationalMatrix& rational);

  void SetStep(const TimeStep& step);

  // Looks one step ahead: the output there is Direct() * input + Memory().
  void Predict();
  const Matrix& Direct() const { return direct_; }
  const Matrix& Memory() const { return memory_; }

  // Takes the step that was last predicted.
  void Advance(const Matrix& input);

 private:
  // Complex numbers by pole, as two padded arrays for each column.
  struct ByPole {
    ByPole(Index poles, Index columns) : real(Matrix::Zero(poles, columns)), imaginary(real) {}
    SplitArray Split() { return {real.data(), imaginary.data()}; }

    Matrix real;
    Matrix imaginary;
  };

  FilterArrays Arrays();

  InstructionSet instructions_ = BestInstructionSet();
  Index size_;
  Index padded_;
  double fastest_pole_ = 0.0;
  Matrix at_dc_;
  ByPole poles_;
  ByPole residues_;
  ByPole decay_;
  ByPole gain_;
  ByPole last_gain_;
  ByPole states_;
  ByPole decayed_;
  Matrix direct_;
  Matrix memory_;
  Matrix last_input_;
  Matrix last_change_;
};

}  // namespace sdastrip
