// One bench, with the line modelled in several ways and each held against the exact answer.
#pragma once

#include "cli/terminations.h"
#include "models/analysis/exact_response.h"
#include "models/line_source.h"

namespace sdastrip::cli {

struct Contender {
  std::string name;
  int sections = 0;             // Of a ladder.
  std::string cards;            // The line between the nodes near1.. and far1..
  std::vector<Waveform> ports;  // Empty if it could not run.
  double error = 0.0;           // The largest at any port, in volts for a source of 1 V.
  double seconds = 0.0;         // Of processor time, for all of ngspice's run.
};

struct LadderVerdict {
  std::optional<int> sections;  // The fewest that meet the tolerance.
  double least_error = 0.0;     // Of any ladder, if none does.
};

class Comparison {
 public:
  // Throws InputError.
  Comparison(const Arguments& arguments, LineSource line, Warnings& warnings);

  const std::vector<Waveform>& Exact() const { return exact_; }

  // Runs them in ngspice.
  std::vector<Contender> Contenders(const std::vector<int>& ladders, Warnings& warnings) const;

  // From the ladders' exact responses, so that no simulation is needed.
  LadderVerdict JudgeLadders(double tolerance) const;

 private:
  double ErrorOf(const std::vector<Waveform>& ports) const;
  std::string BenchCards() const;

  LineSource line_;
  Terminations ends_;
  int threads_;
  Waveform source_;
  std::string source_card_;
  TimeGrid grid_;
  LumpedConstants lumped_;
  std::vector<Waveform> exact_;
};

}  // namespace sdastrip::cli
