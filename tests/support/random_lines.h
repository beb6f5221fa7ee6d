// Valid cross-sections of every kind, each a function of its seed alone.
#pragma once

#include <functional>
#include <string>

#include "sda/base/numbers.h"

namespace sdastrip::test {

struct RandomLine {
  std::string words;       // With a length.
  double frequency = 0.0;  // At which the section is up to a third of a radian high.
  Index seed = 0;
};

// From this seed on, lines have levels, nets and the materials of boards and chips.
inline constexpr Index kFirstGeneralSeed = 1000000;

RandomLine MakeRandomLine(Index seed);

// Runs the check on `quick` plain lines and 0.3 times as many general ones, times the environment's
// SDASTRIP_SOAK, and prints how often it returned each outcome.
void ForRandomLines(Index quick, const std::function<std::string(const RandomLine&)>& check);

}  // namespace sdastrip::test
