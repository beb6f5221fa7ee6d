#pragma once

#include <stdexcept>
#include <string>

namespace sdastrip {

// The caller's input breaks a rule. The message names the item, its value and the rule.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

// The input is valid, but no trustworthy answer was reached.
class ComputationError : public std::runtime_error {
 public:
  // Tells the two kinds apart after a message has passed through ngspice.
  static constexpr const char* kPrefix = "no result: ";

  explicit ComputationError(const std::string& reason) : std::runtime_error(kPrefix + reason) {}

  const char* Reason() const { return what() + std::char_traits<char>::length(kPrefix); }
};

}  // namespace sdastrip
