#include "models/card/card_reader.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {

CardReader::CardReader(const Card& card) : card_(card) {
  for (const auto& [name, value] : card) CheckRange(FindParameter(name), value);
}

void CardReader::CheckRange(const Parameter& parameter, const Value& value) const {
  if (parameter.type == ParameterType::kText) return;
  if (parameter.type != ParameterType::kList && value.numbers.size() != 1) {
    Reject(parameter.name, "must be one value");
  }
  const bool is_matrix = std::ranges::count(kMatrixNames, parameter.name) > 0;
  if (value.numbers.size() > (is_matrix ? kMostStrips * (kMostStrips + 1) / 2 : kMostLayers)) {
    Reject(parameter.name, Format("has {} entries; the limits are {} strips and {} layers a side",
                                  value.numbers.size(), kMostStrips, kMostLayers));
  }
  Parameter checked = parameter;
  if (parameter.name == "length" && (Has("z0") || Has("l") || Has("table")))
    checked.range = kCableLengths;
  for (const double number : value.numbers) {
    if (!checked.range.Contains(number))
      Reject(parameter.name, "must be " + DescribeRange(checked));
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
  const bool is_flag = parameter.type == ParameterType::kFlag && value.numbers.size() == 1 &&
                       (value.numbers.front() == 0.0 || value.numbers.front() == 1.0);
  return is_flag ? Format("{} = {}", name, value.numbers.front() != 0.0)
                 : QuoteSetting(name, value.numbers, parameter.range.quantity);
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
