#include "sda/geometry/materials.h"

#include <cmath>

namespace sdastrip {
namespace {

Complex WidebandDebye(double frequency) {
  constexpr double kLowerCorner = 1e3;
  constexpr double kUpperCorner = 1e12;
  return std::log(Complex(kUpperCorner, frequency) / Complex(kLowerCorner, frequency));
}

Complex Normalised(Complex debye, double reference_frequency) {
  const Complex reference = WidebandDebye(reference_frequency);
  return (reference.real() - debye) / reference.imag();
}

}  // namespace

Complex LossFunction(const SectionValues& section, double frequency) {
  return section.causal ? Normalised(WidebandDebye(frequency), section.reference_frequency) : -kJ;
}

double OpticalPermittivity(const Material& material, double reference_frequency) {
  return Permittivity(material, Normalised(0.0, reference_frequency)).real();
}

Material MovedInFrequency(const Material& material, double from, double to) {
  const Complex permittivity = Permittivity(material, Normalised(WidebandDebye(to), from));
  return {permittivity.real(), std::abs(permittivity.imag()) / permittivity.real(),
          material.permeability};
}

Complex RoughnessFactor(const Metal& metal, double frequency) {
  const double per_skin_depth = std::sqrt(kPi * frequency * kMu0 / metal.resistivity);
  if (metal.huray_radius > 0.0) {
    // Bracken 2012.
    const Complex q = (1.0 + kJ) * metal.huray_radius * per_skin_depth;
    return 1.0 + 1.5 * metal.huray_ratio * q / (1.0 + q);
  }
  // Hammerstad's factor made causal: Dmitriev-Zdorov, Simonovich and Kochikov 2018.
  const Complex q = std::sqrt(kJ * 1.4 * Square(metal.rms_roughness * per_skin_depth));
  return 1.0 + (std::log(1.0 + 2.0 * q / (1.0 + q * q)) + 2.0 * std::atan(q)) / kPi;
}

Matrix DcResistance(const SectionValues& section) {
  const Index count = SignalCount(section);
  Matrix resistance = Matrix::Zero(count, count);
  const Metal& metal = section.metal;
  for (Index strip = 0; metal.resistivity > 0.0 && strip < std::ssize(section.widths); ++strip) {
    const double area = metal.thickness * (section.widths[strip] + metal.top_widths[strip]) / 2.0;
    if (strip < count) {
      resistance(strip, strip) += metal.resistivity / area;
    } else {
      resistance.array() += metal.resistivity / area;
    }
  }
  return resistance;
}

}  // namespace sdastrip
