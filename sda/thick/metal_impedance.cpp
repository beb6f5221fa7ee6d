#include "sda/thick/metal_impedance.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sda/numerics/tanh.h"
#include "sda/thick/eddy_currents.h"

namespace sdastrip {
namespace {

// In hertz. A shield's depth is held below it, where the field has long crossed a real plane.
constexpr double kShieldCorner = 1e3;

// In hertz: stands in for DC, where the roughness's inductance is a limit.
constexpr double kNearlyDc = 1e-3;

Vector DcResistances(const Mesh& mesh) {
  Vector conductances = Vector::Zero(mesh.conductors);
  for (const auto& [strip, conductor, is_plane] : mesh.bodies) {
    if (conductor < 0) continue;
    conductances(conductor) += strip.resistivity > 0.0 ? strip.Area() / strip.resistivity
                                                       : std::numeric_limits<double>::infinity();
  }
  return conductances.cwiseInverse();
}

}  // namespace

MetalImpedance::MetalImpedance(const Metal& metal, const Mesh& mesh, const UnitPotentials& perfect,
                               BandMatrix& workspace)
    : metal_(metal),
      dc_resistances_(DcResistances(mesh)),
      eddy_currents_(SolveEddyCurrents(mesh, perfect, workspace)),
      surfaces_(FindSurfaces(mesh, perfect, metal.resistivity)) {
  shield_ = SymmetricEigensystem(surfaces_.back().crowding);
  surfaces_.resize(IsRough(metal) ? surfaces_.size() - 1 : 0);
}

// A shield acts as a perfect one set back by the complex depth p (Deri, Tevan, Semlyen and
// Castanheira 1981).
ComplexMatrix MetalImpedance::ShieldInductance(double frequency) const {
  const Complex depth =
      std::sqrt(metal_.resistivity / (kMu0 * kTwoPi * Complex(kShieldCorner, frequency)));
  const ComplexVector setbacks =
      (1.0 + kTwoPi * depth * shield_.values.cwiseMax(0.0).array()).log() * (kMu0 / kTwoPi);
  const Complex roughness =
      IsRough(metal_) && metal_.resistivity > 0.0
          ? RoughnessFactor(metal_, Face::kBonded, metal_.resistivity, frequency)
          : 1.0;
  return roughness * Congruence(ComplexMatrix(setbacks.asDiagonal()), shield_.vectors.transpose());
}

// Roughness adds (K - 1) Zs to a face whose smooth impedance is Zs coth(gamma depth). The faces'
// currents are those of perfect metal, so each conductor is scaled to the true smooth impedance.
ComplexMatrix MetalImpedance::RoughnessOfBodies(double frequency,
                                                const ComplexMatrix& smooth) const {
  const Complex s = kJ * kTwoPi * frequency;
  ComplexMatrix added = ComplexMatrix::Zero(smooth.rows(), smooth.cols());
  ComplexVector by_faces = ComplexVector::Zero(smooth.rows());
  for (const Surface& surface : surfaces_) {
    const Complex decay = std::sqrt(s * kMu0 / surface.resistivity);
    const Complex inductance = kMu0 / decay;
    added += (RoughnessFactor(metal_, surface.face, surface.resistivity, frequency) - 1.0) *
             inductance * surface.crowding;
    by_faces += inductance / Tanh(decay * surface.depth) * surface.crowding.diagonal();
  }
  const ComplexVector scale =
      (smooth.diagonal() + dc_resistances_ / s).cwiseQuotient(by_faces).cwiseSqrt();
  return scale.asDiagonal() * added * scale.asDiagonal();
}

ComplexMatrix MetalImpedance::InductanceAt(double frequency) const {
  frequency = std::max(frequency, kNearlyDc);
  const ComplexMatrix smooth = kMu0 * eddy_currents_.At(kJ * kTwoPi * frequency);
  if (surfaces_.empty()) return smooth + ShieldInductance(frequency);
  return smooth + ShieldInductance(frequency) + RoughnessOfBodies(frequency, smooth);
}

}  // namespace sdastrip
