// Numbers with SPICE suffixes and real units, and name=value words, as typed on a command line.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/parameters.h"

namespace sdastrip {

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

inline constexpr int kMostPoints = 1000000;

// "a,b,c" or "start:stop:count[:log]".
std::vector<double> ParsePoints(std::string_view item, std::string_view text, Quantity quantity);

// A parameter, or one entry of a list: "h2" is the second entry of h.
struct Target {
  const Parameter* parameter = nullptr;
  std::optional<std::size_t> entry;
};

Target ParseTarget(std::string_view name);

// Sets one entry, or all entries of a list.
void SetTarget(const Target& target, double value, Card& card);
// The same for a sweep or a search, in which a strip's top keeps its distance from the base's
// edges.
void VaryTarget(const Target& target, double value, Card& card);
double GetTarget(const Target& target, const Card& card);

// Applies "name=value" to the card.
void ApplyWord(std::string_view word, Card& card);

}  // namespace sdastrip
