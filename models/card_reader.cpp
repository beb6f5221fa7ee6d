#include "models/card_reader.h"

#include <algorithm>
#include <cmath>

#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip {

CardReader::CardReader(const Card& card) : card_(card) {
  for (const auto& [name, value] : card) CheckRange(FindParameter(name), value);
}

void CardReader::CheckRange(const Parameter& parameter, const Value& value) const {
  if (parameter.type == ParameterType::kText) return;
  if (parameter.type != ParameterType::kList && value.numbers.size() != 1) {
    Reject(parameter.name, "must be one value");
  }
  if (value.numbers.size() > kMostLayers) {
    Reject(parameter.name, Format("has {} entries; the limits are {} strips and {} layers a side",
                                  value.numbers.size(), kMostStrips, kMostLayers));
  }
  for (const double number : value.numbers) {
    // ngspice's own arithmetic may leave a value a rounding error beyond a limit.
    const double slack = 1e-14 * std::abs(number);
    const bool inside = std::isfinite(number) && number + slack >= parameter.lowest &&
                        number - slack <= parameter.highest;
    if (!inside && !(parameter.may_be_zero && number == 0.0)) {
      Reject(parameter.name, "must be " + DescribeRange(parameter));
    }
    if (parameter.type == ParameterType::kCount && std::abs(number - std::round(number)) > 1e-9) {
      Reject(parameter.name, "must be a whole number");
    }
  }
}

const Value* CardReader::Read(std::string_view name) {
  read_.emplace(name);
  const auto entry = card_.find(name);
  return entry == card_.end() ? nullptr : &entry->second;
}

double CardReader::Number(std::string_view name, double fallback) {
  const Value* const value = Read(name);
  return value != nullptr ? value->numbers.front() : fallback;
}

std::vector<double> CardReader::List(std::string_view name) {
  const Value* const value = Read(name);
  return value != nullptr ? value->numbers : std::vector<double>();
}

std::string CardReader::Text(std::string_view name, std::string_view fallback) {
  const Value* const value = Read(name);
  return std::string(value != nullptr ? Trim(value->text) : fallback);
}

std::string CardReader::Quote(std::string_view name) const {
  const auto entry = card_.find(name);
  if (entry == card_.end()) return Format("{} is missing", name);
  const Parameter& parameter = FindParameter(name);
  const Value& value = entry->second;
  if (parameter.type == ParameterType::kText)
    return Format("{} = \"{}\"", name, Printable(value.text));
  std::vector<std::string> numbers;
  for (const double number : value.numbers) {
    const bool is_flag = parameter.type == ParameterType::kFlag && (number == 0.0 || number == 1.0);
    numbers.push_back(is_flag ? Format("{}", number != 0.0)
                              : Engineering(number, UnitOf(parameter.quantity)));
  }
  const std::string joined = Printable(Join(numbers, ", "));
  return numbers.size() == 1 ? Format("{} = {}", name, joined) : Format("{} = [{}]", name, joined);
}

void CardReader::Reject(std::string_view name, std::string_view rule) const {
  throw InputError(Format("{}: {}", Quote(name), rule));
}

std::vector<std::string> CardReader::Unread() const {
  std::vector<std::string> names;
  for (const auto& [name, value] : card_) {
    if (!read_.contains(name)) names.push_back(name);
  }
  return names;
}

}  // namespace sdastrip
