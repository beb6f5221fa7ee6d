#include "sda/thick/thick_metal.h"

#include <algorithm>

#include "sda/materials.h"
#include "sda/thick/eddy_currents.h"

namespace sdastrip {

ThickMetal::ThickMetal(CrossSection section, double refinement) : section_(std::move(section)) {
  const Mesh mesh = MakeMesh(section_, refinement);
  loops_ = Matrix::Identity(mesh.strips, SignalCount(section_));
  if (!HasReferenceMetal(section_)) loops_.bottomRows(1).setConstant(-1.0);
  BandMatrix workspace(mesh.Nodes(), mesh.bandwidth);
  for (const Outline outline : {Outline::kThick, Outline::kThin}) {
    const StaticInductance magnetic = SolveMagnetic(mesh, outline, workspace);
    inductances_[static_cast<int>(outline)] = Inverse(magnetic.reluctance);
    capacitances_[static_cast<int>(outline)] = SolveElectric(mesh, outline, workspace);
    if (outline == Outline::kThin || section_.metal.resistivity == 0.0) continue;
    const double breadth = section_.kind == LineKind::kCoplanar
                               ? 10.0 * PatternWidth(section_)
                               : *std::max_element(section_.widths.begin(), section_.widths.end());
    eddy_currents_ =
        SolveEddyCurrents(mesh, section_.metal, breadth, magnetic.reluctance, workspace);
    shield_ = SymmetricEigensystem(magnetic.shield_crowding);
  }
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
  // Castanheira 1981). The depth is held below 1 kHz, where a real plane has long been crossed.
  const Complex depth = std::sqrt(section_.metal.resistivity / (kMu0 * (s + kTwoPi * 1e3)));
  const ComplexVector setbacks =
      (1.0 + kTwoPi * depth * shield_.values.cwiseMax(0.0).array()).log() / kTwoPi;
  return eddy_currents_.At(s) +
         Congruence(ComplexMatrix(setbacks.asDiagonal()), shield_.vectors.transpose());
}

LineConstants ThickMetal::StaticConstants(double frequency) const {
  return {DcResistance(section_), kMu0 * BySignal(inductances_[0].cast<Complex>()),
          kEpsilon0 *
              Inverse(BySignal(Inverse(capacitances_[0].At(LossFunction(section_, frequency)))))};
}

void ThickMetal::Correct(double frequency, LineConstants& constants) const {
  const Complex loss_function = LossFunction(section_, frequency);
  const auto elastance = [&](int outline) -> ComplexMatrix {
    return BySignal(Inverse(capacitances_[outline].At(loss_function))) / kEpsilon0;
  };
  const auto inductance = [&](int outline) -> ComplexMatrix {
    return kMu0 * BySignal(inductances_[outline].cast<Complex>());
  };
  // Thickness widens a strip, which acts in series; it narrows a slot, which acts in parallel.
  if (section_.kind == LineKind::kStrips) {
    constants.inductance += inductance(0) - inductance(1);
    constants.capacitance =
        Inverse(ComplexMatrix(Inverse(constants.capacitance) + elastance(0) - elastance(1)));
  } else {
    constants.inductance = Inverse(ComplexMatrix(Inverse(constants.inductance) +
                                                 Inverse(inductance(0)) - Inverse(inductance(1))));
    constants.capacitance += Inverse(elastance(0)) - Inverse(elastance(1));
  }
  if (section_.metal.resistivity == 0.0) return;

  // Roughness multiplies the metal's whole impedance, but only once the current has left its bulk.
  constants.resistance = DcResistance(section_);
  const Complex roughness = RoughnessFactor(section_.metal, frequency);
  const double crossover =
      constants.resistance.trace() / (kMu0 * eddy_currents_.shapes.squaredNorm());
  constants.inductance +=
      roughness * kMu0 * BySignal(InternalInductance(frequency)) +
      (roughness - 1.0) / Complex(crossover, kTwoPi * frequency) * constants.resistance;
}

}  // namespace sdastrip
