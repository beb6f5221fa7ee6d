#pragma once

#include <set>

#include "models/card/card.h"

namespace sdastrip {

// Typed access to a card whose values are each in range. It remembers what was read, so that no
// parameter can be ignored in silence.
class CardReader {
 public:
  // Throws InputError for an unknown name or a value out of its range.
  explicit CardReader(const Card& card);

  bool Has(std::string_view name) const { return card_.contains(name); }
  // A number that the card has, without counting it as read.
  double Peek(std::string_view name) const { return card_.find(name)->second.numbers.front(); }
  double Number(std::string_view name, double fallback);
  bool Flag(std::string_view name, bool fallback) {
    return Number(name, fallback ? 1.0 : 0.0) != 0.0;
  }
  std::vector<double> List(std::string_view name);
  std::string Text(std::string_view name, std::string_view fallback);

  // "name = value", for messages.
  std::string Quote(std::string_view name) const;

  // Throws InputError with the parameter, its value and the rule.
  [[noreturn]] void Reject(std::string_view name, std::string_view rule) const;

  std::vector<std::string> Unread() const;

 private:
  const Value* Read(std::string_view name);
  void CheckRange(const Parameter& parameter, const Value& value) const;

  const Card& card_;
  std::set<std::string, std::less<>> read_;
};

}  // namespace sdastrip
