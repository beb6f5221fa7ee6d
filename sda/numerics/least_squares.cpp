#include "sda/numerics/least_squares.h"

#include <unsupported/Eigen/NonLinearOptimization>

#include "sda/base/parallel.h"

namespace sdastrip {
namespace {

// The names are those that Eigen calls.
class Problem {
 public:
  Problem(const std::function<Vector(const Vector&)>& residuals, const LeastSquaresOptions& options,
          LeastSquaresFit& fit)
      : residuals_(residuals), options_(options), fit_(fit) {}

  Index values() const { return fit_.residuals.size(); }  // NOLINT(readability-identifier-naming)

  int operator()(const Vector& unknowns, Vector& residuals) const {
    constexpr double kFarOff = 1e30;
    residuals = residuals_(unknowns);
    if (!residuals.allFinite()) residuals.setConstant(values(), kFarOff);
    return 0;
  }

  // NOLINTNEXTLINE(readability-identifier-naming)
  int df(const Vector& unknowns, Matrix& derivatives) const {
    const Vector here = residuals_(unknowns);
    ParallelFor(unknowns.size(), options_.threads, [&](Index index) {
      derivatives.col(index).setZero();
      // Backward at the edge of what is allowed.
      for (const double step : {options_.difference, -options_.difference}) {
        const Vector there = residuals_(unknowns + step * Vector::Unit(unknowns.size(), index));
        if (!there.allFinite()) continue;
        derivatives.col(index) = (there - here) / step;
        break;
      }
    });
    fit_.derivatives = derivatives;
    return 0;
  }

 private:
  const std::function<Vector(const Vector&)>& residuals_;
  const LeastSquaresOptions& options_;
  LeastSquaresFit& fit_;
};

}  // namespace

LeastSquaresFit FitLeastSquares(const std::function<Vector(const Vector&)>& residuals, Vector start,
                                const LeastSquaresOptions& options) {
  LeastSquaresFit fit{std::move(start)};
  fit.residuals = residuals(fit.unknowns);
  Problem problem(residuals, options, fit);
  Eigen::LevenbergMarquardt<Problem> solver(problem);
  solver.parameters.ftol = options.tolerance;
  solver.parameters.xtol = 1e-9;
  // The first step changes no unknown by much more than its own size.
  solver.useExternalScaling = true;
  solver.diag = Vector::Ones(fit.unknowns.size());
  solver.parameters.factor = 1.0;
  if (solver.minimizeInit(fit.unknowns) == Eigen::LevenbergMarquardtSpace::ImproperInputParameters)
    return fit;
  for (int step = 0; step < options.most_steps && !fit.has_converged; ++step) {
    const Eigen::LevenbergMarquardtSpace::Status status = solver.minimizeOneStep(fit.unknowns);
    if (status == Eigen::LevenbergMarquardtSpace::TooManyFunctionEvaluation) break;
    fit.has_converged = status != Eigen::LevenbergMarquardtSpace::Running;
  }
  fit.residuals = solver.fvec;
  return fit;
}

}  // namespace sdastrip
