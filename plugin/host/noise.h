// Each device adds its own share to the host's integrated noise.
#pragma once

#include <cmath>

#include "plugin/host/records.h"

namespace sdastrip::host {

class NoiseIntegral {
 public:
  // Like the host's own devices, this takes the density for a power of f between two points, and
  // refers it to the input by the present gain.
  void Add(double density, NoiseSweep& sweep) {
    if (sweep.frequency_step != 0.0 && density > 0.0 && last_density_ > 0.0) {
      const double span = std::log(sweep.frequency / sweep.last_frequency);
      const double growth = span + std::log(density / last_density_);
      const double power = last_density_ * sweep.last_frequency * span *
                           (std::abs(growth) < 1e-9 ? 1.0 : std::expm1(growth) / growth);
      sweep.output_power += power;
      sweep.input_power += power * sweep.inverse_gain_squared;
    }
    last_density_ = density;
  }

 private:
  double last_density_ = 0.0;
};

}  // namespace sdastrip::host
