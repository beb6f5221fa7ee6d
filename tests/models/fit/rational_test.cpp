#include "models/fit/rational.h"

#include <gmock/gmock.h>

#include "models/stepping/recursive_filter.h"

namespace sdastrip::test {
namespace {

RationalMatrix KnownRational() {
  return {Matrix::Constant(1, 1, 0.5),
          {-2e9, {-1e9, 8e9}},
          {ComplexMatrix::Constant(1, 1, 1.5), ComplexMatrix::Constant(1, 1, {0.3, -0.7})}};
}

TEST(Rational, AFitRecoversKnownResidues) {
  const RationalMatrix known = KnownRational();
  std::vector<double> frequencies;
  AppendFrequencies(1e7, 1e10, 1.5, 1e9, frequencies);
  ComplexMatrix functions(frequencies.size(), known.Order());
  ComplexMatrix values(frequencies.size(), 1);
  for (Index row = 0; row < values.rows(); ++row) {
    functions.row(row) = BasisFunctions(known.poles, frequencies[row]).transpose();
    const Complex s = kJ * kTwoPi * frequencies[row];
    values(row) = 1.5 * s / (s + 2e9) + 0.5 * s *
                                            (Complex(0.3, -0.7) / (s - known.poles[1]) +
                                             Complex(0.3, 0.7) / (s - std::conj(known.poles[1])));
    EXPECT_LT(std::abs(known.At(frequencies[row])(0) - 0.5 - values(row)), 1e-14);
  }
  const LeastSquares fit = FitCoefficients(functions, values, Vector::Ones(values.rows()), 1.0);
  EXPECT_TRUE(fit.inverse_factor.lazyProduct(fit.whitened)
                  .isApprox(Eigen::Vector3d(1.5, 0.3, -0.7), 1e-12));
}

// r s / (s - p) turns the ramp t into r (exp(p t) - 1) / p.
TEST(Rational, ItsFilterFollowsARampExactlyAtAnySteps) {
  const RationalMatrix known = KnownRational();
  RecursiveFilter filter(known);
  double time = 0.0;
  for (const double step : {1e-15, 3e-12, 1e-10, 7e-10, 1e-13, 5e-8}) {
    time += step;
    filter.SetStep({step});
    filter.Predict();
    double exact = 0.5 * time;
    for (std::size_t pole = 0; pole < 2; ++pole)
      exact +=
          (known.residues[pole](0) * (std::exp(known.poles[pole] * time) - 1.0) / known.poles[pole])
              .real();
    EXPECT_NEAR((filter.Direct()(0) * time + filter.Memory()(0)) / exact, 1.0, 1e-9) << time;
    filter.Advance(Matrix::Constant(1, 2, time));
  }
}

// It turns t^2 into 2 r (exp(p t) - 1 - p t) / p^2.
TEST(Rational, ItsFilterFollowsAParabolaExactlyAtAnySteps) {
  const RationalMatrix known = KnownRational();
  RecursiveFilter filter(known);
  double time = 0.0;
  double last_step = 0.0;
  for (const double step : {1e-18, 3e-11, 1e-10, 7e-10, 1e-11, 5e-8}) {
    time += step;
    filter.SetStep(StepAfter(std::exchange(last_step, step), step));
    filter.Predict();
    double exact = 0.5 * time * time;
    for (std::size_t index = 0; index < 2; ++index) {
      const Complex pole = known.poles[index];
      exact += (2.0 * known.residues[index](0) * (std::exp(pole * time) - 1.0 - pole * time) /
                (pole * pole))
                   .real();
    }
    // The first step is a straight line, and too short to count.
    if (time > 1e-12) {
      EXPECT_NEAR((filter.Direct()(0) * time * time + filter.Memory()(0)) / exact, 1.0, 1e-7)
          << time;
    }
    filter.Advance(Matrix::Constant(1, 2, time * time));
  }
}

}  // namespace
}  // namespace sdastrip::test
