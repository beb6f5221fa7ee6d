#include "models/quantities.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip {
namespace {

struct Scale {
  std::string_view name;
  double factor;
};

// Longer names come before their first letters.
constexpr std::array kSpiceScales = std::to_array<Scale>({{"meg", 1e6},
                                                          {"mil", 25.4e-6},
                                                          {"t", 1e12},
                                                          {"g", 1e9},
                                                          {"k", 1e3},
                                                          {"m", 1e-3},
                                                          {"u", 1e-6},
                                                          {"\u00b5", 1e-6},
                                                          {"\u03bc", 1e-6},
                                                          {"n", 1e-9},
                                                          {"p", 1e-12},
                                                          {"f", 1e-15},
                                                          {"", 1.0}});

struct Unit {
  Quantity quantity;
  std::string_view name;
  double factor;
};

// Units that are not a scale letter before the SI symbol. An ounce is of copper per square foot.
constexpr std::array kOtherUnits = std::to_array<Unit>({{Quantity::kLength, "cm", 1e-2},
                                                        {Quantity::kLength, "in", 0.0254},
                                                        {Quantity::kLength, "inch", 0.0254},
                                                        {Quantity::kLength, "mils", 25.4e-6},
                                                        {Quantity::kLength, "oz", 35e-6},
                                                        {Quantity::kFrequency, "mhz", 1e6},
                                                        {Quantity::kRatio, "%", 1e-2},
                                                        {Quantity::kImpedance, "ohms", 1.0},
                                                        {Quantity::kImpedance, "\u03a9", 1.0}});

[[noreturn]] void Reject(std::string_view item, std::string_view text, std::string_view rule) {
  throw InputError(Format("{} = '{}': {}", item, Printable(text), rule));
}

// Through the decimal text, so that 0.6mm, 600um and 6e-4 are one and the same double.
double Scaled(double value, double factor) {
  if (factor == 1.0) return value;
  const std::string rounded = Format("{:.15g}", value * factor);
  return SplitNumber(rounded).value_or(LeadingNumber{value * factor}).value;
}

bool ParseFlag(std::string_view item, std::string_view text) {
  const std::string word = Lower(text);
  if (word == "true" || word == "t" || word == "1" || word == "yes") return true;
  if (word != "false" && word != "f" && word != "0" && word != "no")
    Reject(item, text, "must be true or false");
  return false;
}

std::vector<double> ParseList(std::string_view item, std::string_view text, Quantity quantity) {
  std::vector<double> values;
  for (const std::string& field : Split(Trim(text, "[] \t"), ",")) {
    const std::vector<std::string> words = Words(field);
    if (words.empty()) Reject(item, text, "an entry is empty");
    // "10 mil" is one value, and "1m 2m" two.
    if (words.size() == 2 && !SplitNumber(words[1])) {
      values.push_back(ParseQuantity(item, field, quantity));
      continue;
    }
    for (const std::string& word : words) values.push_back(ParseQuantity(item, word, quantity));
  }
  return values;
}

}  // namespace

std::optional<LeadingNumber> SplitNumber(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const std::string_view unsigned_text = text.substr(text.starts_with('-') ? 1 : 0);
  if (unsigned_text.empty() || !(IsDigit(unsigned_text.front()) || unsigned_text.front() == '.'))
    return std::nullopt;
  double value = 0.0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  if (error != std::errc()) value = std::numeric_limits<double>::infinity();
  return LeadingNumber{value, text.substr(end - text.data())};
}

double SpiceScale(std::string_view suffix) {
  const std::string lower = Lower(suffix);
  for (const Scale& scale : kSpiceScales) {
    if (lower.starts_with(scale.name)) return scale.factor;
  }
  return 1.0;
}

std::optional<double> UnitScale(std::string_view suffix, Quantity quantity) {
  const std::string lower = Lower(Trim(suffix));
  for (const Unit& unit : kOtherUnits) {
    if (unit.quantity == quantity && unit.name == lower) return unit.factor;
  }
  const std::string symbol = Lower(Join(Words(UnitOf(quantity)), ""));
  for (const Scale& scale : kSpiceScales) {
    if (scale.name == "mil" && quantity != Quantity::kLength) continue;
    if (lower == scale.name || lower == std::string(scale.name) + symbol) return scale.factor;
  }
  return std::nullopt;
}

double ParseQuantity(std::string_view item, std::string_view text, Quantity quantity) {
  const std::optional<LeadingNumber> number = SplitNumber(Trim(text));
  if (!number) Reject(item, text, "must be a finite number");
  const std::optional<double> scale = UnitScale(number->suffix, quantity);
  if (!scale) {
    const std::string_view unit = UnitOf(quantity);
    Reject(item, text,
           Format("unknown unit '{}'; expected {}", Printable(number->suffix),
                  quantity == Quantity::kLength ? "mm, um, nm, cm, mil, in, oz or a SPICE suffix"
                  : unit.empty()                ? "a plain number"
                                 : Format("{} with a prefix, or a SPICE suffix", unit)));
  }
  if (!std::isfinite(number->value * *scale)) Reject(item, text, "must be a finite number");
  return Scaled(number->value, *scale);
}

std::vector<double> ParsePoints(std::string_view item, std::string_view text, Quantity quantity) {
  const std::vector<std::string> fields = Split(text, ":");
  if (fields.size() == 1) return ParseList(item, text, quantity);
  const bool logarithmic = fields.size() == 4 && Lower(fields[3]) == "log";
  if (fields.size() != 3 && !logarithmic)
    Reject(item, text, "must be a,b,c or start:stop:count[:log]");
  const double start = ParseQuantity(item, fields[0], quantity);
  const double stop = ParseQuantity(item, fields[1], quantity);
  const double count = ParseQuantity(item, fields[2], Quantity::kRatio);
  if (count < 1.0 || count > kMostPoints || count != std::round(count)) {
    Reject(item, text, Format("the count must be a whole number from 1 to {}", kMostPoints));
  }
  if (logarithmic && (start <= 0.0 || stop <= 0.0))
    Reject(item, text, "a logarithmic range must lie above zero");
  std::vector<double> points(static_cast<std::size_t>(count), start);
  for (std::size_t index = 1; index < points.size(); ++index) {
    const double share = static_cast<double>(index) / (count - 1.0);
    points[index] =
        logarithmic ? start * std::pow(stop / start, share) : start + (stop - start) * share;
  }
  if (points.size() > 1) points.back() = stop;
  return points;
}

Target ParseTarget(std::string_view name) {
  const std::string lower = Lower(Trim(name));
  const std::size_t digits = lower.find_last_not_of("0123456789") + 1;
  const Parameter& parameter = FindParameter(lower.substr(0, digits));
  if (digits == lower.size()) return {&parameter, std::nullopt};
  const double entry = ParseQuantity(name, lower.substr(digits), Quantity::kRatio);
  if (parameter.type != ParameterType::kList || entry < 1.0 || entry > kMostLayers) {
    throw InputError(Format("'{}': only lists have entries, and they count from 1 to {}",
                            Printable(name), kMostLayers));
  }
  return {&parameter, static_cast<std::size_t>(entry) - 1};
}

void SetTarget(const Target& target, double value, Card& card) {
  const std::string name(target.parameter->name);
  if (target.parameter->type == ParameterType::kText)
    throw InputError(Format("{} is text, and cannot be varied", name));
  const auto size_of = [&](std::string_view other) {
    return card.contains(other) ? card.find(other)->second.numbers.size() : 0;
  };
  // Spell out a list that was given as one value for all, or left to its default.
  const double repeats = size_of("n") == 1 ? card["n"].numbers.front() : 0.0;
  const std::size_t strips =
      repeats >= 1.0 && repeats <= kMostStrips ? static_cast<std::size_t>(repeats) : size_of("w");
  const std::size_t layers = size_of(name.ends_with("_above") ? "h_above" : "h");
  if (name == "w_top" && size_of(name) == 0 && size_of("w") > 0) card[name] = card["w"];
  std::vector<double>& numbers = card[name].numbers;
  if (numbers.empty() && (name.starts_with("tand") || name.starts_with("mur")) &&
      target.parameter->type == ParameterType::kList) {
    numbers.assign(layers, name.starts_with("mur") ? 1.0 : 0.0);
  }
  if (!target.entry) {
    numbers.assign(std::max<std::size_t>(numbers.size(), 1), value);
    return;
  }
  if (numbers.size() == 1 && strips > 1 && (name.starts_with('w') || name == "s")) {
    numbers.resize(name == "s" ? strips - 1 : strips, numbers.front());
  }
  if (*target.entry > numbers.size()) {
    throw InputError(
        Format("{}{}: {} has only {} entries", name, *target.entry + 1, name, numbers.size()));
  }
  if (*target.entry == numbers.size()) numbers.emplace_back();
  numbers[*target.entry] = value;
}

void VaryTarget(const Target& target, double value, Card& card) {
  const bool etched = target.parameter->name == "w" && card.contains("w_top") && card.contains("w");
  const std::vector<double> before = etched ? card["w"].numbers : std::vector<double>();
  SetTarget(target, value, card);
  if (before.empty() || card["w_top"].numbers.empty()) return;
  const std::vector<double>& widths = card["w"].numbers;
  std::vector<double>& tops = card["w_top"].numbers;
  if (tops.size() == 1) tops.resize(widths.size(), tops.front());
  for (std::size_t strip = 0; strip < tops.size(); ++strip) {
    tops[strip] +=
        widths[std::min(strip, widths.size() - 1)] - before[std::min(strip, before.size() - 1)];
  }
}

double GetTarget(const Target& target, const Card& card) {
  const auto entry = card.find(target.parameter->name);
  if (entry == card.end() || target.entry.value_or(0) >= entry->second.numbers.size()) {
    throw InputError(Format("{}{} is missing: give it a starting value", target.parameter->name,
                            target.entry ? Format("{}", *target.entry + 1) : ""));
  }
  return entry->second.numbers[target.entry.value_or(0)];
}

void ApplyWord(std::string_view word, Card& card) {
  const std::size_t equals = word.find('=');
  if (equals == std::string_view::npos)
    throw InputError(Format("'{}': expected name=value", Printable(word)));
  const Target target = ParseTarget(word.substr(0, equals));
  const Parameter& parameter = *target.parameter;
  const std::string name(parameter.name);
  const std::string_view text = Trim(word.substr(equals + 1));
  if (target.entry) {
    SetTarget(target, ParseQuantity(Trim(word.substr(0, equals)), text, parameter.quantity), card);
  } else if (parameter.type == ParameterType::kText) {
    card[name].text = Trim(text, "\"");
  } else if (parameter.type == ParameterType::kFlag) {
    card[name].numbers = {ParseFlag(name, text) ? 1.0 : 0.0};
  } else {
    card[name].numbers = ParseList(name, text, parameter.quantity);
  }
}

}  // namespace sdastrip
