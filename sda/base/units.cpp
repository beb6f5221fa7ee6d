#include "sda/base/units.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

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
    // People write 300nH for an inductance per metre.
    if (quantity > Quantity::kConductivity &&
        Format("{}/m", lower) == std::string(scale.name) + symbol)
      return scale.factor;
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
  return SpacedPoints(start, stop, static_cast<std::size_t>(count), logarithmic);
}

std::vector<double> SpacedPoints(double start, double stop, std::size_t count, bool logarithmic) {
  std::vector<double> points(count, start);
  for (std::size_t index = 1; index < points.size(); ++index) {
    const double share = static_cast<double>(index) / static_cast<double>(count - 1);
    points[index] =
        logarithmic ? start * std::pow(stop / start, share) : start + (stop - start) * share;
  }
  if (points.size() > 1) points.back() = stop;
  return points;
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

std::string_view UnitOf(Quantity quantity) {
  constexpr std::array<std::string_view, 12> kUnits{"",    "m",   "Hz",  "s",   "ohm m", "V",
                                                    "ohm", "S/m", "H/m", "F/m", "ohm/m", "dB"};
  return kUnits[static_cast<int>(quantity)];
}

bool Range::Contains(double value) const {
  // ngspice's own arithmetic may leave a value a rounding error beyond a limit.
  const double slack = 1e-14 * std::abs(value);
  return (std::isfinite(value) && value + slack >= lowest && value - slack <= highest) ||
         (may_be_zero && value == 0.0);
}

std::string Range::Describe() const {
  return Format("{}{} to {}", may_be_zero ? "0, or " : "", Engineering(lowest, UnitOf(quantity)),
                Engineering(highest, UnitOf(quantity)));
}

std::string QuoteSetting(std::string_view name, const std::vector<double>& values,
                         Quantity quantity) {
  std::vector<std::string> numbers;
  numbers.reserve(values.size());
  for (const double value : values) numbers.push_back(Engineering(value, UnitOf(quantity)));
  const std::string joined = Printable(Join(numbers, ", "));
  return numbers.size() == 1 ? Format("{} = {}", name, joined) : Format("{} = [{}]", name, joined);
}

}  // namespace sdastrip
