// Nonlinear least squares, by Eigen's Levenberg-Marquardt.
#pragma once

#include <functional>

#include "sda/numerics/matrix.h"

namespace sdastrip {

struct LeastSquaresOptions {
  int most_steps = 30;
  double tolerance = 1e-6;   // Of the sum of squares.
  double difference = 1e-6;  // For derivatives; the unknowns should be of about unit size.
  int threads = 1;
};

struct LeastSquaresFit {
  Vector unknowns;
  Vector residuals;
  Matrix derivatives;  // At the start of the last step.
  bool has_converged = false;
};

// There must be at least as many residuals as unknowns. Ones that are not finite turn a step back.
LeastSquaresFit FitLeastSquares(const std::function<Vector(const Vector&)>& residuals, Vector start,
                                const LeastSquaresOptions& options);

}  // namespace sdastrip
