// Circuits in real ngspice.
#pragma once

#include "cli/spice/simulation.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {

enum class Host { kExecutable, kLibrary };

struct Outcome {
  bool failed = false;
  std::string log;  // All that was printed.
  std::vector<cli::Analysis> analyses;

  // Of the last analysis. These throw, with the log, if there is none.
  const cli::Analysis& Last() const;
  Waveform operator[](const std::string& probe) const { return Last().WaveformOf(probe); }
  double Value(const std::string& probe) const { return Last().Find(probe).real.back(); }
  Complex Phasor(const std::string& probe, std::size_t point) const;

  // Each number that a control block printed as "name = number".
  std::vector<double> Printed(const std::string& name) const;
};

// Binary or text. The analyses are named by their titles.
std::vector<cli::Analysis> ReadRawFile(const std::filesystem::path& path);

// `cards` has no title and no ".end".
Outcome RunCircuit(const std::string& cards, Host host = Host::kExecutable);
Outcome RunCircuit(const std::string& cards, Host host, const Workspace& workspace);

// In the executable. A run that takes more seconds of the processor has failed.
Outcome RunCircuitWithin(int seconds, const std::string& cards);

// A card named "line" for these command-line words.
std::string ModelCard(const std::string& words);

inline const std::string kGaussianSource = "B1 source 0 v=exp(-ln(2)*((time-200p)/30p)^2)\n";

// A line between resistors, with nodes near1.. and far1.., and the node "source" behind near1.
struct Bench {
  std::string words;
  double near = 50.0;
  double far = 50.0;

  std::string Resistors() const;
  std::string Cards() const;
  std::vector<std::string> Nodes() const;

  // The largest difference of any port from the frequency-domain answer to this source waveform.
  double ErrorOf(const Outcome& outcome, const Waveform& source) const;

  // The same for the 30 ps Gaussian at a step of 1 ps, over three transits.
  double PulseError(Host host = Host::kExecutable) const;
};

// The largest difference from one of the reference pulse files.
double ErrorAgainstFile(const Bench& bench, const std::string& name, Host host);

}  // namespace sdastrip::test
