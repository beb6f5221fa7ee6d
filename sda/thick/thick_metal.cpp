#include "sda/thick/thick_metal.h"

#include <algorithm>

#include "sda/geometry/materials.h"
#include "sda/spectral/thin_solver.h"
#include "sda/thick/eddy_currents.h"

namespace sdastrip {
namespace {

// In hertz. A shield's depth is held below it, where the field has long crossed a real plane.
constexpr double kShieldCorner = 1e3;

}  // namespace

ThickMetal::ThickMetal(SectionValues section, double refinement) : section_(std::move(section)) {
  const Mesh mesh = MakeMesh(section_, refinement);
  loops_ = Matrix::Identity(mesh.strips, SignalCount(section_));
  if (!HasReferenceMetal(section_)) loops_.bottomRows(1).setConstant(-1.0);
  BandMatrix workspace(mesh.SolvedNodes(), mesh.Bandwidth());
  for (const Outline outline : {Outline::kThick, Outline::kThin}) {
    const StaticInductance magnetic = SolveMagnetic(mesh, outline, workspace);
    reluctances_[static_cast<int>(outline)] =
        Inverse(BySignal(Inverse(magnetic.reluctance).cast<Complex>())) / kMu0;
    capacitances_[static_cast<int>(outline)] = SolveElectric(mesh, outline, workspace);
    if (outline == Outline::kThin || section_.metal.resistivity == 0.0) continue;
    eddy_currents_ = SolveEddyCurrents(mesh, section_, magnetic.reluctance, workspace);
    shield_ = SymmetricEigensystem(magnetic.shield_crowding);
  }
  const LineConstants exact =
      ThinSolver(WithoutLossOrDispersion(Flattened(section_)), 0.0, kUsualTolerance)
          .StaticConstants(0.0);
  const ComplexMatrix thin = Capacitance(Outline::kThin, 0.0);
  relative_excess_capacitance_ = (thin - exact.capacitance) / thin.trace();
  excess_reluctance_ = reluctances_[1] - Inverse(exact.inductance);
}

// For a matrix like L, from currents to voltages. Rounding must not break the section's symmetries.
ComplexMatrix ThickMetal::BySignal(const ComplexMatrix& by_strip) const {
  ComplexMatrix even = 0.5 * (by_strip + by_strip.transpose());
  if (IsMirrorSymmetric(section_)) even = (0.5 * (even + even.reverse())).eval();
  return Congruence(even, loops_);
}

// Over mu0, by strip.
ComplexMatrix ThickMetal::InternalInductance(double frequency) const {
  const Complex s = kJ * kTwoPi * frequency;
  // A shield acts as a perfect one set back by the complex depth p (Deri, Tevan, Semlyen and
  // Castanheira 1981).
  const Complex depth =
      std::sqrt(section_.metal.resistivity / (kMu0 * (s + kTwoPi * kShieldCorner)));
  const ComplexVector setbacks =
      (1.0 + kTwoPi * depth * shield_.values.cwiseMax(0.0).array()).log() / kTwoPi;
  return eddy_currents_.At(s) +
         Congruence(ComplexMatrix(setbacks.asDiagonal()), shield_.vectors.transpose());
}

ComplexMatrix ThickMetal::Capacitance(Outline outline, Complex loss_function) const {
  return kEpsilon0 *
         Inverse(BySignal(Inverse(capacitances_[static_cast<int>(outline)].At(loss_function))));
}

LineConstants ThickMetal::StaticConstants(double frequency) const {
  return {DcResistance(section_), Inverse(reluctances_[0]),
          Capacitance(Outline::kThick, LossFunction(section_, frequency))};
}

void ThickMetal::Correct(double frequency, LineConstants& constants) const {
  const Complex loss_function = LossFunction(section_, frequency);
  const ComplexMatrix thin = Capacitance(Outline::kThin, loss_function);
  const ComplexMatrix excess = thin.trace() * relative_excess_capacitance_;
  // Thickness widens a strip, which acts in series; it narrows a slot, which acts in parallel.
  const auto join = [&](const ComplexMatrix& full_wave, const ComplexMatrix& with,
                        const ComplexMatrix& without) -> ComplexMatrix {
    if (section_.kind != LineKind::kStrips) return full_wave + with - without;
    return Inverse(ComplexMatrix(Inverse(full_wave) + Inverse(with) - Inverse(without)));
  };
  constants.capacitance = join(constants.capacitance,
                               Capacitance(Outline::kThick, loss_function) - excess, thin - excess);
  constants.inductance =
      Inverse(join(Inverse(constants.inductance), reluctances_[0] - excess_reluctance_,
                   reluctances_[1] - excess_reluctance_));
  if (section_.metal.resistivity == 0.0) return;

  // Roughness multiplies the metal's whole impedance, but only once the current has left its bulk.
  constants.dc_resistance = DcResistance(section_);
  const Complex roughness = RoughnessFactor(section_.metal, frequency);
  const double crossover =
      constants.dc_resistance.trace() / (kMu0 * eddy_currents_.shapes.squaredNorm());
  constants.inductance +=
      roughness * kMu0 * BySignal(InternalInductance(frequency)) +
      (roughness - 1.0) / Complex(crossover, kTwoPi * frequency) * constants.dc_resistance;
}

}  // namespace sdastrip
