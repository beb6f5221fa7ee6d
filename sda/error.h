#pragma once

#include <stdexcept>

namespace sdastrip {

// The caller's input breaks a rule. The message names the item, its value and the rule.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The input is valid, but no trustworthy answer was reached.
class ComputationError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sdastrip
