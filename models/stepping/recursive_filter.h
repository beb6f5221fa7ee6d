// A rational matrix applied to signals that are linear between time points, which is exact for any
// step: each state moves as z' = exp(p h) z + (x' - x) (exp(p h) - 1) / (p h).
#pragma once

#include "models/fit/passive_fit.h"
#include "models/stepping/filter_kernel.h"

namespace sdastrip {

// Filters two signals at once, the columns of its input. All start at zero. No method allocates.
class RecursiveFilter {
 public:
  explicit RecursiveFilter(const RationalMatrix& rational);

  void SetStep(double step);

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
  ByPole states_;
  ByPole decayed_;
  Matrix direct_;
  Matrix memory_;
  Matrix last_input_;
};

}  // namespace sdastrip
