#include "sda/material_bounds.h"

#include <algorithm>
#include <limits>

#include "sda/base/format.h"
#include "sda/geometry/materials.h"

namespace sdastrip {

std::string MaterialBoundsFault(const SectionValues& section, const LineConstants& constants,
                                double frequency) {
  // The accuracy of a thick line, whose mode may lie wholly in one material.
  constexpr double kAccuracy = 5e-4;
  std::vector<Material> materials = Materials(section);
  if (section.mask.height > 0.0) materials.push_back(section.mask.material);
  double least = std::numeric_limits<double>::infinity();
  double greatest = 0.0;
  double permeability = 1.0;
  for (const Material& material : materials) {
    for (const double given : {material.permittivity, material.Lateral()}) {
      const Complex permittivity = Permittivity(given, material, LossesAt(section, frequency));
      least = std::min(least, permittivity.real());
      // In series with another, a lossy material acts as this.
      greatest = std::max(greatest, std::norm(permittivity) / permittivity.real());
    }
    permeability = std::max(permeability, material.permeability);
  }
  greatest *= permeability;
  // Between walls a slot is a waveguide, whose eps_eff starts from zero.
  if (section.kind == LineKind::kSlot && section.box_width > 0.0)
    least = -std::numeric_limits<double>::infinity();
  for (const double product : ModalProducts(constants.inductance, constants.capacitance)) {
    const double found = product * Square(kLightSpeed);
    if (found > (1.0 - kAccuracy) * least && found < (1.0 + kAccuracy) * greatest) continue;
    return Format(
        "a mode comes out with eps_eff = {:.4g}, beyond the {:.4g} that the materials allow", found,
        found < least ? least : greatest);
  }
  return "";
}

}  // namespace sdastrip
