#include "models/line_table.h"

#include <algorithm>
#include <cmath>

#include "sda/format.h"

namespace sdastrip {

LineConstants LineTable::At(double frequency, Index points) const {
  const Index size = std::ssize(frequencies);
  frequency = std::clamp(frequency, frequencies.front(), frequencies.back());
  points = std::min(points, size);
  const Index above =
      std::upper_bound(frequencies.begin(), frequencies.end(), frequency) - frequencies.begin();
  const Index first = std::clamp<Index>(above - points / 2, 0, size - points);
  Vector offsets(points);
  for (Index index = 0; index < points; ++index)
    offsets(index) = std::log(frequencies[first + index] / frequency);

  const Index count = Conductors();
  LineConstants constants{resistance, ComplexMatrix::Zero(count, count),
                          ComplexMatrix::Zero(count, count)};
  for (Index index = 0; index < points; ++index) {
    double numerator = 1.0;
    double denominator = 1.0;
    for (Index other = 0; other < points; ++other) {
      if (other == index) continue;
      numerator *= offsets(other);
      denominator *= offsets(other) - offsets(index);
    }
    constants.inductance += numerator / denominator * inductances[first + index];
    constants.capacitance += numerator / denominator * capacitances[first + index];
  }
  return constants;
}

Warnings ValidityWarnings(const Validity& validity, double frequency) {
  Warnings warnings;
  if (validity.leak_onset && *validity.leak_onset <= frequency) {
    warnings.push_back(
        Format("a mode leaks into a surface, parallel-plate or space wave {}; its loss includes "
               "the leak, and its impedance is approximate",
               *validity.leak_onset > 0.0 ? "from " + Engineering(*validity.leak_onset, "Hz")
                                          : "at every frequency above 0 Hz"));
  }
  if (validity.higher_mode_onset && *validity.higher_mode_onset <= frequency) {
    warnings.push_back(
        Format("a higher mode starts at {}; bends and ends can excite it, and it is not modelled",
               Engineering(*validity.higher_mode_onset, "Hz")));
  }
  if (validity.plate_wave_onset && *validity.plate_wave_onset <= frequency) {
    warnings.push_back(
        Format("the layers between the planes differ little, so the line is solved "
               "quasi-statically; above {} "
               "it would couple to the parallel-plate wave unless vias or walls join the planes",
               Engineering(*validity.plate_wave_onset, "Hz")));
  }
  if (validity.basis_truncated) {
    warnings.emplace_back(
        "a gap or layer is so thin beside the strips that the basis is cut short; eps_eff may be "
        "off by more than 1e-4");
  }
  return warnings;
}

}  // namespace sdastrip
