#include "models/card/card_text.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"
#include "sda/base/units.h"

namespace sdastrip {
namespace {

// Words, brackets and quoted strings.
std::vector<std::string_view> Tokens(std::string_view text) {
  constexpr std::string_view kBetween = " \t\r\n=(),";
  std::vector<std::string_view> tokens;
  for (std::size_t start = text.find_first_not_of(kBetween); start < text.size();) {
    std::size_t end = std::max(text.find_first_of(" \t\r\n=(),[]", start), start + 1);
    if (text[start] == '"') end = std::min(text.find('"', start + 1), text.size() - 1) + 1;
    tokens.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(kBetween, end);
  }
  return tokens;
}

bool IsName(std::string_view token, std::string_view text) {
  return Trim({token.end(), text.end()}).starts_with('=');
}

// ngspice writes the value of an expression with 15 digits or more, and takes "mil" there for mm.
bool MayBeMilInBraces(const Parameter& parameter, std::string_view token, double value) {
  const bool is_coating =
      parameter.name == "t" || parameter.name == "thickness" || parameter.name == "mask";
  const bool is_feature = parameter.name == "w" || parameter.name == "s" || parameter.name == "h";
  return token.size() >= 20 && ((is_coating && value >= 4e-4) || (is_feature && value >= 4e-3));
}

double ReadNumber(const Parameter& parameter, std::string_view token, Diagnostics& diagnostics) {
  const double meant = ParseQuantity(parameter.name, token, parameter.range.quantity);
  const LeadingNumber number = SplitNumber(token).value_or(LeadingNumber{});
  const double read = number.value * SpiceScale(number.suffix);
  const std::string_view unit = UnitOf(parameter.range.quantity);
  if (std::abs(read - meant) > 1e-9 * std::abs(meant)) {
    diagnostics.push_back(
        {Code::kUnitSlip,
         Format("{} = {} is read by ngspice as {}; for {} write {:g}", parameter.name,
                Printable(token), Engineering(read, unit), Engineering(meant, unit), meant),
         Format("{} = {}", parameter.name, Printable(token))});
    return read;
  }
  if (MayBeMilInBraces(parameter, token, read)) {
    const std::string setting = Format("{} = {}", parameter.name, Engineering(read, unit));
    diagnostics.push_back({Code::kUnitSlip,
                           setting + " comes from an expression; if that has 'mil' in it, ngspice "
                                     "took it for mm, so use 25.4u",
                           setting});
  }
  return meant;
}

std::string WriteValue(const Parameter& parameter, const Value& value) {
  if (parameter.type == ParameterType::kText) return Format("\"{}\"", Printable(value.text));
  if (parameter.type == ParameterType::kFlag)
    return value.numbers.front() != 0.0 ? "true" : "false";
  std::vector<std::string> numbers;
  for (const double number : value.numbers) {
    const bool is_length = parameter.range.quantity == Quantity::kLength && number != 0.0;
    numbers.push_back(!is_length                ? Format("{:.12g}", number)
                      : std::abs(number) < 1e-4 ? Format("{:.12g}u", number * 1e6)
                                                : Format("{:.12g}m", number * 1e3));
  }
  return parameter.type == ParameterType::kList ? "[" + Join(numbers, " ") + "]"
                                                : Join(numbers, " ");
}

}  // namespace

Card ReadCardText(std::string_view text, Diagnostics& diagnostics) {
  // Six matrices of 64 conductors take a seventh of this.
  constexpr std::size_t kLongestCard = std::size_t{4} << 20U;
  if (text.size() > kLongestCard)
    throw InputError(Format("the limit is {} MiB for a card", kLongestCard >> 20U));
  const std::vector<std::string_view> tokens = Tokens(text);
  Card card;
  for (std::size_t next = 3; next < tokens.size();) {
    const Parameter& parameter = FindParameter(Lower(tokens[next++]));
    const std::string name(parameter.name);
    if (next == tokens.size()) throw InputError(Format("{} has no value", name));
    if (card.contains(name))
      diagnostics.push_back(
          {Code::kRepeated, Format("{} is given twice; the last value counts", name), name});
    card[name] = {};
    const std::string_view first = tokens[next++];
    if (parameter.type == ParameterType::kText) {
      // ngspice drops the quotes, so a text runs on to the next name.
      while (next < tokens.size() && !first.starts_with('"') && !IsName(tokens[next], text)) ++next;
      card[name].text = Trim({first.begin(), tokens[next - 1].end()}, "\" ");
    } else if (parameter.type == ParameterType::kFlag) {
      ApplyWord(name + "=" + std::string(first), card);
    } else if (first != "[") {
      card[name].numbers = {ReadNumber(parameter, first, diagnostics)};
    } else {
      for (; next < tokens.size() && tokens[next] != "]"; ++next) {
        card[name].numbers.push_back(ReadNumber(parameter, tokens[next], diagnostics));
      }
      if (next++ == tokens.size())
        throw InputError(Format("{}: the list has no closing bracket", name));
    }
  }
  return card;
}

std::string WriteCardText(std::string_view name, const Card& card) {
  constexpr std::size_t kWidth = 88;
  std::string text;
  std::string line = Format(".model {} sdastrip(", name);
  for (const Parameter& parameter : Parameters()) {
    const auto entry = card.find(parameter.name);
    if (entry == card.end()) continue;
    const bool has_spaces = entry->second.text.find(' ') != std::string::npos;
    const std::string word =
        Format("{}={}", parameter.name == "table" && has_spaces ? "file" : parameter.name,
               WriteValue(parameter, entry->second));
    if (!line.ends_with('(') && line.size() + word.size() > kWidth) {
      text += line + "\n";
      line = "+";
    }
    line += (line.ends_with('(') ? "" : " ") + word;
  }
  return text + line + ")\n";
}

// The only text of a user's that gets in is a table's name, which is made printable.
std::string Heading(std::string_view mark, std::string_view what, const LineSpec& line) {
  std::string text = Format("{} {}, written by sdastrip for\n", mark, what);
  for (const std::string& part : Words(WriteCardText("line", CardOf(line)), "\n")) {
    text += Format("{}   {}\n", mark, part);
  }
  return text;
}

}  // namespace sdastrip
