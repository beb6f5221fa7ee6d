// Bessel functions of all orders below values.size(), for x > 0.
#pragma once

#include <span>

namespace sdastrip {

void BesselJ(double x, std::span<double> values);

// Meant for x above the highest order; below it Y grows without bound.
void BesselY(double x, std::span<double> values);

}  // namespace sdastrip
