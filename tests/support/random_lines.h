// Valid lines of every kind, each a function of its seed alone.
#pragma once

#include <functional>
#include <map>
#include <random>
#include <string>

#include "sda/base/numbers.h"

namespace sdastrip::test {

// The standard distributions differ between libraries, and the engine does not.
class Dice {
 public:
  explicit Dice(Index seed) : engine_(seed) {}

  double Share() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  bool Chance(double probability) { return Share() < probability; }
  int Count(int most) { return 1 + static_cast<int>(Share() * most); }
  double Between(double low, double high);  // Even in the logarithm, and to three digits.

 private:
  std::mt19937_64 engine_;
};

struct RandomLine {
  std::string words;       // With a length.
  double frequency = 0.0;  // At which the section is up to a third of a radian high.
  Index seed = 0;
};

// From this seed on, lines have levels, nets and the materials of boards and chips.
inline constexpr Index kFirstGeneralSeed = 1000000;

// From this one on, they are data sheets, matrices, and cross-sections with fz.
inline constexpr Index kFirstSpecialSeed = 2000000;

RandomLine MakeRandomLine(Index seed);

// How often a check returned each text.
struct Outcomes {
  std::map<std::string, int> counts;

  // Of those that contain every part.
  int Count(std::initializer_list<std::string_view> parts = {}) const;
  double Share(std::initializer_list<std::string_view> parts) const {
    return static_cast<double>(Count(parts)) / Count();
  }
};

enum class Kinds { kCrossSections, kAll };

// Runs the check on `quick` plain lines, 0.3 times as many general ones and, for all kinds, 0.2
// times as many special ones, times the environment's SDASTRIP_SOAK. It prints the outcomes, and
// the slowest case.
Outcomes ForRandomLines(Index quick, Kinds kinds,
                        const std::function<std::string(const RandomLine&)>& check);

// The same for `quick` seeds.
Outcomes ForRandomSeeds(Index quick, const std::function<std::string(Index)>& check);

}  // namespace sdastrip::test
