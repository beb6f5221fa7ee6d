#include "models/fit/admittance_fit.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sdastrip {
namespace {

// Of the admittance's phase: 65 degrees. Nearer to 90, passivity would leave H no room.
constexpr double kLargestTangent = 2.15;

// The weight of frequencies without signal is raised until the fit is well damped.
constexpr std::array kWeightFloors{0.001, 0.01, 0.1, 1.0};

// Holds the phase within 65 degrees, which leaves H room to make the line passive.
bool IsWellDamped(const RationalMatrix& admittance, const std::vector<double>& frequencies) {
  return std::all_of(frequencies.begin(), frequencies.end(), [&](double frequency) {
    const ComplexMatrix value = admittance.At(frequency);
    const std::optional<Eigensystem<double>> tangents =
        DefiniteEigensystem(value.imag(), value.real());
    return tangents && tangents->values.cwiseAbs().maxCoeff() < kLargestTangent;
  });
}

}  // namespace

RationalMatrix FitAdmittance(const ChannelData& data, Diagnostics& diagnostics) {
  const double band = data.Band();
  const double lowest = data.LowestFeature();
  std::vector<Complex> poles = RealPoles(lowest / 1.5, band / 2.0, kRealPoleRatio);
  for (const double share : {0.25, 0.5, 0.8}) poles.push_back(kTwoPi * band * Complex(-0.3, share));
  std::vector<double> frequencies;
  AppendFrequencies(lowest / 30.0, 2.0 * band, 1.4, band / 25.0, frequencies);
  AppendFrequencies(2.0 * band, 100.0 * band, 1.4, 100.0 * band, frequencies);

  const Index size = data.Size();
  const Index samples = std::ssize(frequencies);
  ComplexMatrix functions(samples, BasisFunctions(poles, band).size() + 1);
  ComplexMatrix values(samples, size * size);
  Vector scale = SampleMeasure(frequencies, band, kLogarithmicWeight);
  Vector emphasis(samples);
  for (Index sample = 0; sample < samples; ++sample) {
    const double frequency = frequencies[sample];
    functions.row(sample) << BasisFunctions(poles, frequency).transpose(), 1.0;
    const ComplexMatrix value = data.At(std::min(frequency, 0.5 * band)).admittance;
    values.row(sample) = ((value + value.transpose()) / 2.0).reshaped().transpose();
    scale(sample) *= std::sqrt(static_cast<double>(size)) / value.norm();
    emphasis(sample) = TestSpectrum(frequency, band);
  }
  for (const double floor : kWeightFloors) {
    const LeastSquares fit = FitCoefficients(
        functions, values, scale.cwiseProduct((emphasis.array() + floor).matrix()), 2.0);
    const Matrix coefficients = fit.inverse_factor.lazyProduct(fit.whitened);
    RationalMatrix admittance =
        MakeRational(coefficients.bottomRows(1).reshaped(size, size), poles, coefficients);
    if (IsWellDamped(admittance, frequencies)) return admittance;
  }
  diagnostics.push_back({Code::kFitConstant,
                         "no passive function follows the line's impedance, so the transient holds "
                         "it constant; the fit's error includes the cost of that"});
  return {Matrix::Identity(size, size), {}, {}};
}

}  // namespace sdastrip
