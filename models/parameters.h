// The one table of parameters. It feeds the card, the command line, the checks and the manual.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sdastrip {

enum class ParameterType { kNumber, kCount, kList, kFlag, kText };

// What a number measures, which decides the units that it may be written in.
enum class Quantity { kRatio, kLength, kFrequency, kTime, kResistivity, kVoltage, kImpedance };

struct Parameter {
  std::string_view name;  // Literals, so that data() is a C string.
  ParameterType type;
  Quantity quantity;
  double lowest;
  double highest;
  bool may_be_zero;  // Even though `lowest` is above it.
  std::string_view default_text;
  std::string_view help;
};

inline constexpr int kMostStrips = 64;
inline constexpr int kMostLayers = 200;  // On each side.

std::span<const Parameter> Parameters();

// The name must be in lower case. Throws InputError, suggesting a name, if there is none.
const Parameter& FindParameter(std::string_view name);

// The SI symbol; empty for a ratio.
std::string_view UnitOf(Quantity quantity);

std::string DescribeRange(const Parameter& parameter);

// A flag is the number 0 or 1.
struct Value {
  std::vector<double> numbers;
  std::string text;

  bool operator==(const Value&) const = default;
};

// Parameters as given, by name: unchecked, and without defaults.
using Card = std::map<std::string, Value, std::less<>>;

}  // namespace sdastrip
