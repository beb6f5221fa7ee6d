// Each device adds its own share to the host's integrated noise.
#pragma once

#include <cmath>

#include "plugin/host/memory.h"

namespace sdastrip::host {

class NoiseIntegral {
 public:
  // `sweep` is the host's record of the analysis. Like its own devices, this takes the density for
  // a power of f between two points, and refers it to the input by the present gain.
  void Add(double density, void* sweep) {
    const double frequency = At<double>(sweep, offset::noise::kFrequency);
    const double last_frequency = At<double>(sweep, offset::noise::kLastFrequency);
    if (At<double>(sweep, offset::noise::kFrequencyStep) != 0.0 && density > 0.0 &&
        last_density_ > 0.0) {
      const double span = std::log(frequency / last_frequency);
      const double growth = span + std::log(density / last_density_);
      const double power = last_density_ * last_frequency * span *
                           (std::abs(growth) < 1e-9 ? 1.0 : std::expm1(growth) / growth);
      At<double>(sweep, offset::noise::kOutputPower) += power;
      At<double>(sweep, offset::noise::kInputPower) +=
          power * At<double>(sweep, offset::noise::kInverseGainSquared);
    }
    last_density_ = density;
  }

 private:
  double last_density_ = 0.0;
};

}  // namespace sdastrip::host
