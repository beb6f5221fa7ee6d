#pragma once

#include "sda/base/numbers.h"

namespace sdastrip {

// MinGW's own overflows, and gives NaN, where the result is 1.
inline Complex Tanh(Complex argument) {
  constexpr double kSettled = 20.0;
  return argument.real() > kSettled ? 1.0 : std::tanh(argument);
}

}  // namespace sdastrip
