// The values that a cross-section may have. They are wide enough for chips and for cables, and
// narrow enough that the solver's arithmetic holds.
#pragma once

#include "sda/base/units.h"

namespace sdastrip {

inline constexpr int kMostStrips = 64;
inline constexpr int kMostLayers = 200;  // On each side.

inline constexpr Range kStripWidths{Quantity::kLength, 1e-9, 1.0};
inline constexpr Range kGaps{Quantity::kLength, 1e-9, 10.0};
inline constexpr Range kLayerHeights{Quantity::kLength, 1e-10, 10.0, true};
inline constexpr Range kPermittivities{Quantity::kRatio, 1.0, 1e4};
inline constexpr Range kLossTangents{Quantity::kRatio, 0.0, 1.0};
inline constexpr Range kPermeabilities{Quantity::kRatio, 1.0, 1e3};
inline constexpr Range kBoxWidths{Quantity::kLength, 1e-9, 10.0, true};
inline constexpr Range kOffsets{Quantity::kLength, -5.0, 5.0};
inline constexpr Range kThicknesses{Quantity::kLength, 1e-12, 0.1, true};
inline constexpr Range kResistivities{Quantity::kResistivity, 1e-12, 1e-2, true};
inline constexpr Range kRoughnesses{Quantity::kLength, 0.0, 1e-4};
inline constexpr Range kHurayRatios{Quantity::kRatio, 0.0, 50.0};
inline constexpr Range kMaskHeights{Quantity::kLength, 1e-10, 1.0, true};
inline constexpr Range kReferenceFrequencies{Quantity::kFrequency, 1e-3, 1e12};

}  // namespace sdastrip
