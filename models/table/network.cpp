#include "models/table/network.h"

#include <algorithm>

#include "sda/base/format.h"

namespace sdastrip {
namespace {

// A tenth of the fit's usual tolerance. Any lossy full-wave line shows some, when it is short.
constexpr double kNegligibleGain = 1e-4;

struct HalfLines {
  HalfLine alike;
  HalfLine opposite;
};

HalfLines HalvesOfWaves(const Waves& waves, double length) {
  const ComplexMatrix transfer = waves.Transfer(length);
  return {MakeHalfLine(waves.admittance, transfer, 1.0),
          MakeHalfLine(waves.admittance, transfer, -1.0)};
}

HalfLines ExactHalves(const LineConstants& constants, double length, double frequency) {
  const Index count = constants.dc_resistance.rows();
  const ComplexMatrix identity = ComplexMatrix::Identity(count, count);
  if (frequency == 0.0) {
    return {{identity, ComplexMatrix::Zero(count, count)},
            {constants.dc_resistance.cast<Complex>() * (length / 2.0), identity}};
  }
  return HalvesOfWaves(WavesOf(constants, frequency), length);
}

Blocks<Complex> Combine(const ComplexMatrix& alike, const ComplexMatrix& opposite) {
  return {(alike + opposite) / 2.0, (alike - opposite) / 2.0};
}

}  // namespace

Matrix DcConductance(const Matrix& resistance_per_metre, double length) {
  Matrix resistance = resistance_per_metre * length;
  if (resistance.isZero(0.0)) resistance.diagonal().setConstant(kLeastResistance);
  return Inverse(resistance);
}

Blocks<Complex> Admittance(const LineConstants& constants, double length, double frequency) {
  const HalfLines halves = ExactHalves(constants, length, frequency);
  const double series = constants.dc_resistance.isZero(0.0) ? kLeastResistance / 2.0 : 0.0;
  const auto admittance = [&](const HalfLine& half) -> ComplexMatrix {
    return Inverse(ComplexMatrix(half.current + series * half.voltage)).lazyProduct(half.voltage);
  };
  return Combine(admittance(halves.alike), admittance(halves.opposite));
}

HalfLine MakeHalfLine(const ComplexMatrix& admittance, const ComplexMatrix& transfer, double sign) {
  const ComplexMatrix identity = ComplexMatrix::Identity(transfer.rows(), transfer.cols());
  return {identity + sign * transfer, admittance - sign * transfer.lazyProduct(admittance)};
}

Blocks<Complex> Scattering(const HalfLine& alike, const HalfLine& opposite, double reference) {
  const auto reflection = [&](const HalfLine& half) -> ComplexMatrix {
    const ComplexMatrix difference = half.current - reference * half.voltage;
    return Inverse(ComplexMatrix(half.current + reference * half.voltage)).lazyProduct(difference);
  };
  return Combine(reflection(alike), reflection(opposite));
}

Blocks<Complex> Scattering(const LineConstants& constants, double length, double frequency,
                           double reference) {
  const HalfLines halves = ExactHalves(constants, length, frequency);
  return Scattering(halves.alike, halves.opposite, reference);
}

ComplexMatrix FullMatrix(const Blocks<Complex>& blocks) {
  ComplexMatrix full(2 * blocks.same_end.rows(), 2 * blocks.same_end.cols());
  full << blocks.same_end, blocks.other_end, blocks.other_end, blocks.same_end;
  return full;
}

Blocks<Complex> Scattering(const Waves& waves, double length, double reference) {
  const HalfLines halves = HalvesOfWaves(waves, length);
  return Scattering(halves.alike, halves.opposite, reference);
}

double Gain(const Blocks<Complex>& scattering) {
  const auto largest = [](const ComplexMatrix& half) {
    return LargestEigenvalue(half.adjoint().lazyProduct(half));
  };
  return std::sqrt(std::max(largest(scattering.same_end + scattering.other_end),
                            largest(scattering.same_end - scattering.other_end))) -
         1.0;
}

std::optional<Diagnostic> GainWarning(const LineConstants& constants, double length,
                                      double frequency) {
  const double gain = Gain(Scattering(constants, length, frequency, kUsualReference));
  if (gain <= kNegligibleGain) return std::nullopt;
  return Diagnostic{Code::kGain, Format("the modes alone do not describe this line passively: from "
                                        "{} its S-parameters show gain, there {:.2g} %",
                                        Engineering(frequency, "Hz"), 100.0 * gain)};
}

ComplexMatrix TerminatedResponse(const Blocks<Complex>& scattering, const Vector& resistances) {
  const ComplexMatrix full = FullMatrix(scattering);
  const ComplexMatrix identity = ComplexMatrix::Identity(full.rows(), full.cols());
  const ComplexVector ratios = (resistances / kUsualReference).cast<Complex>();
  const ComplexMatrix voltages = identity + full;
  return voltages.lazyProduct(
      Inverse(ComplexMatrix(voltages + ratios.asDiagonal() * (identity - full))));
}

ComplexMatrix Renormalised(const Blocks<Complex>& scattering, const Vector& references) {
  const Vector roots = references.cwiseSqrt();
  ComplexMatrix result = 2.0 * roots.cwiseInverse().asDiagonal() *
                         TerminatedResponse(scattering, references) * roots.asDiagonal();
  result.diagonal().array() -= 1.0;
  return result;
}

}  // namespace sdastrip
