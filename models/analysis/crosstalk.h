// Noise on quiet nodes.
#pragma once

#include <optional>

#include "models/analysis/terminations.h"
#include "models/line_source.h"
#include "sda/numerics/waveform.h"

namespace sdastrip {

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

// Linear steps behind the near ends of a bare line.
struct StepBench {
  Terminations ends;  // Not both zero.
  double amplitude = 0.0;
  double rise = 0.0;
  std::vector<bool> switching;  // By strip.
};

// At both ends of every strip that does not switch. The bench is linear, so it is solved exactly in
// the frequency domain and needs no fit. The line must have a length.
CrosstalkRun MeasureCrosstalk(LineSource& line, const StepBench& bench, int threads,
                              Diagnostics& diagnostics);

// From a node's simulated voltage.
Victim VictimOf(std::string node, Waveform voltage, Diagnostics& diagnostics);

}  // namespace sdastrip
