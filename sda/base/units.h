// Quantities, their ranges, and numbers with SPICE suffixes and real units.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sdastrip {

// What a number measures, which decides the units that it may be written in.
enum class Quantity {
  kRatio,
  kLength,
  kFrequency,
  kTime,
  kResistivity,
  kVoltage,
  kImpedance,
  kConductivity,
  kInductance,
  kCapacitance,
  kResistancePerMetre,
  kDecibels
};

// The SI symbol; empty for a ratio.
std::string_view UnitOf(Quantity quantity);

struct Range {
  Quantity quantity = Quantity::kRatio;
  double lowest = 0.0;
  double highest = 0.0;
  bool may_be_zero = false;  // Even though `lowest` is above it.

  bool Contains(double value) const;
  // Such as "1 nm to 1 m".
  std::string Describe() const;
};

// Such as "h = [100 um, 50 um]", for messages.
std::string QuoteSetting(std::string_view name, const std::vector<double>& values,
                         Quantity quantity);

struct LeadingNumber {
  double value = 0.0;
  std::string_view suffix;
};

// The decimal number that `text` starts with, if any.
std::optional<LeadingNumber> SplitNumber(std::string_view text);

// What ngspice makes of a suffix: it knows the scale letters and ignores the rest.
double SpiceScale(std::string_view suffix);

// The factor of a SPICE suffix, or of a unit of this quantity with its prefix; a bare m is milli.
std::optional<double> UnitScale(std::string_view suffix, Quantity quantity);

// These throw InputError, naming `item`.
double ParseQuantity(std::string_view item, std::string_view text, Quantity quantity);

// "a,b,c" or "[a b c]".
std::vector<double> ParseList(std::string_view item, std::string_view text, Quantity quantity);

inline constexpr int kMostPoints = 1000000;

// "a,b,c" or "start:stop:count[:log]".
std::vector<double> ParsePoints(std::string_view item, std::string_view text, Quantity quantity);

// Both ends are among them.
std::vector<double> SpacedPoints(double start, double stop, std::size_t count, bool logarithmic);

}  // namespace sdastrip
