#include <sdastrip/sdastrip.h>

#include <cmath>
#include <stdexcept>

// The impedance is that of alumina_single in the reference file.
int main() {
  const sdastrip::LineResults results =
      sdastrip::SolveLine({"w=0.6mm", "h=0.6mm", "er=9.7", "length=1cm"}, {1e9});
  const sdastrip::LineSolution& point = results.points.at(0);
  if (std::abs(point.modes.at(0).impedance - 49.53082) > 1e-4 ||
      std::abs(point.scattering.at(1).at(0)) < 0.999)
    return 1;
  try {
    sdastrip::SolveLine({"w=-1"}, {1e9});
  } catch (const std::invalid_argument&) {
    return 0;
  }
  return 1;
}
