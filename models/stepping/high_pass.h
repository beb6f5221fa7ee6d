// A fourth-order Butterworth high-pass, for signals that are linear between time points.
#pragma once

#include <array>

#include "sda/numerics/matrix.h"

namespace sdastrip {

// Its signals start at rest. No method allocates.
class HighPass {
 public:
  HighPass(double corner, Index signal_count);

  // Takes a step in which the signals change by so much, and returns the largest output.
  double Step(double length, const Matrix& changes);

 private:
  // One of each conjugate pair.
  static constexpr int kPoles = 2;

  std::array<Complex, kPoles> poles_;
  std::array<Complex, kPoles> residues_;
  std::array<Complex, kPoles> decays_;
  std::array<Complex, kPoles> gains_;
  double length_ = 0.0;
  ComplexMatrix states_;
};

}  // namespace sdastrip
