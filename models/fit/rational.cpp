#include "models/fit/rational.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {
namespace {

Index OrderOf(const std::vector<Complex>& poles) {
  return std::ssize(poles) +
         std::count_if(poles.begin(), poles.end(), [](Complex pole) { return pole.imag() != 0.0; });
}

}  // namespace

ComplexMatrix RationalMatrix::At(double frequency) const {
  const Complex s = kJ * kTwoPi * frequency;
  ComplexMatrix value = at_dc.cast<Complex>();
  for (Index index = 0; index < std::ssize(poles); ++index) {
    const Complex own = 0.5 * s / (s - poles[index]);
    const Complex twin = 0.5 * s / (s - std::conj(poles[index]));
    const Complex by_real = own + twin;
    const Complex by_imaginary = kJ * (own - twin);
    const Complex* const residue = residues[index].data();
    for (Index entry = 0; entry < value.size(); ++entry)
      value(entry) += by_real * residue[entry].real() + by_imaginary * residue[entry].imag();
  }
  return value;
}

Index RationalMatrix::Order() const { return OrderOf(poles); }

ComplexVector BasisFunctions(const std::vector<Complex>& poles, double frequency) {
  const Complex s = kJ * kTwoPi * frequency;
  ComplexVector functions(OrderOf(poles));
  Index row = 0;
  for (const Complex pole : poles) {
    // Written so that both stay accurate far below the pole.
    const Complex common = s / ((s - pole) * (s - std::conj(pole)));
    functions(row++) = common * (s - pole.real());
    if (pole.imag() != 0.0) functions(row++) = -common * pole.imag();
  }
  return functions;
}

RationalMatrix MakeRational(const Matrix& at_dc, const std::vector<Complex>& poles,
                            const Matrix& coefficients) {
  RationalMatrix rational{at_dc, poles, {}};
  Index row = 0;
  for (const Complex pole : poles) {
    ComplexMatrix residue =
        coefficients.row(row++).reshaped(at_dc.rows(), at_dc.cols()).cast<Complex>();
    if (pole.imag() != 0.0)
      residue.imag() = coefficients.row(row++).reshaped(at_dc.rows(), at_dc.cols());
    rational.residues.push_back(residue);
  }
  return rational;
}

LeastSquares FitCoefficients(const ComplexMatrix& functions, const ComplexMatrix& targets,
                             const Vector& weights, double imaginary_weight) {
  // Neighbouring poles are nearly dependent; this much ridge keeps the residues below about 1e4.
  constexpr double kRidge = 1e-9;
  const Index samples = functions.rows();
  const Index unknowns = functions.cols();
  const auto stacked = [&](const ComplexMatrix& values) {
    Matrix rows = Matrix::Zero(2 * samples + unknowns, values.cols());
    rows.topRows(samples) = weights.asDiagonal() * values.real();
    rows.middleRows(samples, samples) = (imaginary_weight * weights).asDiagonal() * values.imag();
    return rows;
  };
  Matrix design = stacked(functions);
  design.bottomRows(unknowns).diagonal() = kRidge * design.colwise().norm().transpose();
  QrReduction reduction = ReduceByQr(std::move(design), stacked(targets));
  return {std::move(reduction.inverse_factor), std::move(reduction.projection)};
}

std::vector<Complex> RealPoles(double lowest, double highest, double ratio) {
  std::vector<Complex> poles;
  if (lowest >= highest) return {-kTwoPi * highest};
  const double steps = std::ceil(std::log(highest / lowest) / std::log(ratio));
  for (int step = 0; step <= steps; ++step)
    poles.emplace_back(-kTwoPi * lowest * std::pow(highest / lowest, step / steps));
  return poles;
}

void AppendFrequencies(double lowest, double highest, double ratio, double step,
                       std::vector<double>& frequencies) {
  double frequency = lowest;
  while (frequency < highest) {
    frequencies.push_back(frequency);
    frequency = std::min(frequency * ratio, frequency + step);
  }
}

}  // namespace sdastrip
