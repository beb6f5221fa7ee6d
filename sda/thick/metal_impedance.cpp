#include "sda/thick/metal_impedance.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sda/thick/eddy_currents.h"

namespace sdastrip {
namespace {

// In hertz. A shield's depth is held below it, where the field has long crossed a real plane.
constexpr double kShieldCorner = 1e3;

// In hertz: stands in for DC, where the roughness's inductance is a limit.
constexpr double kNearlyDc = 1e-3;

// Keeps the sum of the crowdings regular when some conductors are perfect.
constexpr double kRidge = 1e-9;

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
  Matrix total = Matrix::Zero(mesh.conductors, mesh.conductors);
  for (Surface& surface : surfaces_) total += surface.crowding *= std::sqrt(surface.resistivity);
  total.diagonal().array() += kRidge * total.trace();
  for (Surface& surface : surfaces_)
    surface.crowding = TransposedProduct(Inverse(total), surface.crowding);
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

// Roughness adds (K - 1) Zs to a face whose smooth impedance is Zs coth(gamma depth). This is that
// share of the bodies' impedance, face by face.
ComplexMatrix MetalImpedance::RoughnessOfBodies(double frequency) const {
  ComplexMatrix share = ComplexMatrix::Zero(dc_resistances_.size(), dc_resistances_.size());
  for (const Surface& surface : surfaces_) {
    const Complex decay = std::sqrt(kJ * kTwoPi * frequency * kMu0 / surface.resistivity);
    share += (RoughnessFactor(metal_, surface.face, surface.resistivity, frequency) - 1.0) *
             std::tanh(decay * surface.depth) * surface.crowding;
  }
  return share;
}

ComplexMatrix MetalImpedance::InductanceAt(double frequency) const {
  frequency = std::max(frequency, kNearlyDc);
  const Complex s = kJ * kTwoPi * frequency;
  const ComplexMatrix smooth = kMu0 * eddy_currents_.At(s);
  if (surfaces_.empty()) return smooth + ShieldInductance(frequency);
  ComplexMatrix whole = smooth;
  whole.diagonal() += dc_resistances_ / s;
  const ComplexMatrix rough = whole.lazyProduct(RoughnessOfBodies(frequency));
  return smooth + ShieldInductance(frequency) + 0.5 * (rough + rough.transpose());
}

}  // namespace sdastrip
