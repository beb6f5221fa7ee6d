// Valid cross-sections of every kind, each a function of its seed alone.
#pragma once

#include <string>

#include "sda/numbers.h"

namespace sdastrip::test {

struct RandomLine {
  std::string words;       // With a length.
  double frequency = 0.0;  // At which the section is up to a third of a radian high.
};

RandomLine MakeRandomLine(Index seed);

// How many cases to run: `quick`, times the environment's SDASTRIP_SOAK.
Index CaseCount(Index quick);

}  // namespace sdastrip::test
