// One bench, with the line modelled in several ways and each held against the exact answer.
#pragma once

#include "cli/spice/simulation.h"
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
  std::optional<int> sections;        // The fewest that meet the tolerance.
  std::optional<double> least_error;  // Of any ladder that settles, if none does.
  bool is_simulated = true;           // False if the ladder named was too large to try in ngspice.
};

class Comparison {
 public:
  // Throws InputError.
  Comparison(const Arguments& arguments, LineSource line, Diagnostics& diagnostics);

  const std::vector<Waveform>& Exact() const { return exact_; }

  // Runs them in ngspice.
  std::vector<Contender> Contenders(const std::vector<int>& ladders,
                                    Diagnostics& diagnostics) const;

  // The ladders' exact responses tell about how many sections it takes. ngspice's time step adds an
  // error of its own, so that number is then tried there, and held against the ladders already run.
  LadderVerdict JudgeLadders(double tolerance, const std::vector<Contender>& contenders) const;

 private:
  LadderVerdict JudgeExactLadders(double tolerance) const;
  Contender Ladder(int sections) const;
  // Fills in the contender's results, unless the run fails.
  Simulation Try(Contender& contender) const;
  std::string Pins(bool bracketed) const;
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
