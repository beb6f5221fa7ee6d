// Changes to a card: name=value words, and the steps of a sweep or a search.
#include <algorithm>

#include "models/card/card.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

bool ParseFlag(std::string_view item, std::string_view text) {
  const std::string word = Lower(text);
  if (word == "true" || word == "t" || word == "1" || word == "yes") return true;
  if (word != "false" && word != "f" && word != "0" && word != "no")
    throw InputError(Format("{} = '{}': must be true or false", item, Printable(text)));
  return false;
}

std::vector<double> NumbersOf(std::string_view name, const Card& card) {
  return card.contains(name) ? card.find(name)->second.numbers : std::vector<double>();
}

std::size_t StripCount(const Card& card) {
  const std::vector<double> repeats = NumbersOf("n", card);
  if (repeats.size() == 1 && repeats.front() >= 1.0 && repeats.front() <= kMostStrips)
    return static_cast<std::size_t>(repeats.front());
  return std::max({NumbersOf("w", card).size(), NumbersOf("x", card).size(),
                   NumbersOf("y", card).size(), NumbersOf("net", card).size()});
}

// A list that was left to its default or, if `by_entry`, given as one value for all strips.
std::vector<double> SpeltOut(const Parameter& parameter, bool by_entry, const Card& card) {
  const std::string_view name = parameter.name;
  std::vector<double> numbers = NumbersOf(name, card);
  if (parameter.type != ParameterType::kList) return numbers;
  const std::string side = name.ends_with("_above") ? "_above" : "";
  if (numbers.empty()) {
    if (name.starts_with("tand") || name.starts_with("mur") || name.starts_with("sigma"))
      numbers.assign(NumbersOf("h" + side, card).size(), name.starts_with("mur") ? 1.0 : 0.0);
    if (name.starts_with("er_xy")) numbers = NumbersOf("er" + side, card);
    if (name == "w_top") numbers = NumbersOf("w", card);
    if (name == "thickness") numbers = NumbersOf("t", card);
    if (name == "resistivity") numbers = NumbersOf("rho", card);
    if (name == "resistivity" && numbers.empty()) numbers = {kCopperResistivity};
    if (name == "y") numbers = {0.0};
  }
  const bool by_strip = name.starts_with('w') || name == "s" || name == "x" || name == "y" ||
                        name == "thickness" || name == "resistivity";
  const std::size_t strips = StripCount(card);
  if (by_entry && by_strip && numbers.size() == 1 && strips > 1)
    numbers.resize(name == "s" ? strips - 1 : strips, numbers.front());
  return numbers;
}

}  // namespace

ParameterEntry ParseEntry(std::string_view name) {
  const std::string lower = Lower(Trim(name));
  const std::size_t digits =
      lower.starts_with("z0") && lower.find_first_not_of("0123456789", 1) == std::string::npos
          ? 2
          : lower.find_last_not_of("0123456789") + 1;
  const Parameter& parameter = FindParameter(lower.substr(0, digits));
  if (digits == lower.size()) return {&parameter, std::nullopt};
  const double entry = ParseQuantity(name, lower.substr(digits), Quantity::kRatio);
  if (parameter.type != ParameterType::kList || entry < 1.0 || entry > kMostLayers) {
    throw InputError(Format("'{}': only lists have entries, and they count from 1 to {}",
                            Printable(name), kMostLayers));
  }
  return {&parameter, static_cast<std::size_t>(entry) - 1};
}

void SetEntry(const ParameterEntry& changed, double value, Card& card) {
  const std::string name(changed.parameter->name);
  if (changed.parameter->type == ParameterType::kText)
    throw InputError(Format("{} is text, and cannot be varied", name));

  std::vector<double> numbers = SpeltOut(*changed.parameter, changed.entry.has_value(), card);
  if (!changed.entry) {
    card[name].numbers.assign(std::max<std::size_t>(numbers.size(), 1), value);
    return;
  }

  if (*changed.entry > numbers.size()) {
    throw InputError(
        Format("{}{}: {} has only {} entries", name, *changed.entry + 1, name, numbers.size()));
  }
  if (*changed.entry == numbers.size()) numbers.emplace_back();
  numbers[*changed.entry] = value;
  card[name].numbers = std::move(numbers);
}

void VaryEntry(const ParameterEntry& changed, double value, Card& card) {
  const bool etched =
      changed.parameter->name == "w" && card.contains("w_top") && card.contains("w");
  const std::vector<double> before = etched ? card["w"].numbers : std::vector<double>();
  const std::string name(changed.parameter->name);
  const std::vector<double> nets = NumbersOf("net", card);
  const std::vector<double> given = SpeltOut(*changed.parameter, true, card);
  SetEntry(changed, value, card);
  if (!changed.entry && name.starts_with('w') && std::ranges::count(nets, 0.0) > 0 &&
      given.size() == nets.size()) {
    card[name].numbers = given;
    for (std::size_t strip = 0; strip < nets.size(); ++strip) {
      if (nets[strip] != 0.0) card[name].numbers[strip] = value;
    }
  }
  if (before.empty() || card["w_top"].numbers.empty()) return;
  const std::vector<double>& widths = card["w"].numbers;
  std::vector<double>& tops = card["w_top"].numbers;
  if (tops.size() == 1) tops.resize(widths.size(), tops.front());
  for (std::size_t strip = 0; strip < tops.size(); ++strip) {
    tops[strip] +=
        widths[std::min(strip, widths.size() - 1)] - before[std::min(strip, before.size() - 1)];
  }
}

void ShiftEntries(const ParameterEntry& changed, double factor, double change, Card& card) {
  const std::vector<double> given = SpeltOut(*changed.parameter, changed.entry.has_value(), card);
  if (given.size() <= std::max<std::size_t>(changed.entry.value_or(0), changed.entry ? 0 : 1))
    return VaryEntry(changed, factor * ValueOfEntry(changed, card) + change, card);
  const std::vector<double> nets = NumbersOf("net", card);
  for (std::size_t entry = 0; entry < given.size(); ++entry) {
    const bool is_ground =
        changed.parameter->name.starts_with('w') && entry < nets.size() && nets[entry] == 0.0;
    if (changed.entry ? entry == changed.entry : !is_ground)
      VaryEntry({changed.parameter, entry}, factor * given[entry] + change, card);
  }
}

double ValueOfEntry(const ParameterEntry& changed, const Card& card) {
  const auto entry = card.find(changed.parameter->name);
  if (entry == card.end() || changed.entry.value_or(0) >= entry->second.numbers.size()) {
    throw InputError(Format("{}{} is missing: give it a starting value", changed.parameter->name,
                            changed.entry ? Format("{}", *changed.entry + 1) : ""));
  }
  return entry->second.numbers[changed.entry.value_or(0)];
}

void ApplyWord(std::string_view word, Card& card) {
  const std::size_t equals = word.find('=');
  if (equals == std::string_view::npos)
    throw InputError(Format("'{}': expected name=value", Printable(word)));
  const ParameterEntry changed = ParseEntry(word.substr(0, equals));
  const Parameter& parameter = *changed.parameter;
  const std::string name(parameter.name);
  const std::string_view text = Trim(word.substr(equals + 1));
  if (changed.entry) {
    SetEntry(changed, ParseQuantity(Trim(word.substr(0, equals)), text, parameter.range.quantity),
             card);
  } else if (parameter.type == ParameterType::kText) {
    card[name].text = Trim(text, "\"");
  } else if (parameter.type == ParameterType::kFlag) {
    card[name].numbers = {ParseFlag(name, text) ? 1.0 : 0.0};
  } else {
    card[name].numbers = ParseList(name, text, parameter.range.quantity);
  }
}

}  // namespace sdastrip
