#define FMT_HEADER_ONLY
#include "sda/base/format.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace sdastrip {

std::string FormatErased(fmt::string_view pattern, fmt::format_args arguments) {
  return fmt::vformat(pattern, arguments);
}

std::string Engineering(double value, std::string_view unit) {
  constexpr std::array<std::string_view, 10> kPrefixes{"f", "p", "n", "u", "m",
                                                       "",  "k", "M", "G", "T"};
  if (unit.empty()) return Format("{:.6g}", value);
  if (value == 0.0 || !std::isfinite(value)) return Format("{} {}", value, unit);
  const double thousands = std::floor(std::log10(std::abs(value) * 1.00005) / 3.0);
  if (thousands < -5.0 || thousands > 4.0) return Format("{:.4g} {}", value, unit);
  return Format("{:.4g} {}{}", value / std::pow(1000.0, thousands),
                kPrefixes[static_cast<int>(thousands) + 5], unit);
}

double TwoDigits(double value) {
  if (!(value > 0.0)) return value;
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1.0);
  // A value that has two digits already must not lose one to rounding.
  return unit * std::floor(value / unit * (1.0 + 1e-12));
}

}  // namespace sdastrip
