// The two ways of measuring crosstalk: in a user's netlist, and on a bare line.
#pragma once

#include "cli/sweep.h"
#include "models/waveform.h"

namespace sdastrip::cli {

struct Victim {
  std::string node;
  Waveform noise;  // Less its value at time 0.
  Peak peak;
  std::optional<double> worst_case;  // With all other strips switching, each the worse way.
};

struct CrosstalkRun {
  std::vector<Victim> victims;
  std::optional<double> swing;  // What per cent and decibels refer to.
};

// One run for each point of the sweep.
std::vector<CrosstalkRun> CrosstalkInDeck(const Arguments& arguments, const Sweep& sweep);
std::vector<CrosstalkRun> CrosstalkOfLine(const Arguments& arguments, const Sweep& sweep);

}  // namespace sdastrip::cli
