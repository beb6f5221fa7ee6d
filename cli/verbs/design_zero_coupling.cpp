#include "cli/design.h"
#include "cli/verbs/verbs.h"
#include "models/analysis/pulse_response.h"
#include "sda/error.h"

namespace sdastrip::cli {
namespace {

void RequireEqualPair(const LineSource& line) {
  if (line.Conductors() == 2 && HasReferenceMetal(line.Section()) &&
      IsMirrorSymmetric(line.Section()))
    return;
  throw InputError(
      "only two equal strips have even and odd modes; for other lines give --gaussian and a "
      "length");
}

void RequireNeighbour(const LineSource& line) {
  RequireLength(line.Given());
  if (line.Conductors() < 2)
    throw InputError("a line of one signal has no crosstalk; give two strips or more");
}

// In per cent of the mean.
double PermittivitySplit(LineSource& line, double frequency, Diagnostics& diagnostics) {
  const std::vector<Mode> modes =
      DescribeModes(line.SolveOrStatic({frequency}, diagnostics).front());

  if (modes[0].confinement == Confinement::kUnresolved ||
      modes[1].confinement == Confinement::kUnresolved) {
    throw ComputationError("a mode is neither bound nor a leaky wave that can be followed");
  }
  return 200.0 * (modes[0].permittivity - modes[1].permittivity).real() /
         (modes[0].permittivity + modes[1].permittivity).real();
}

// The largest voltage on any other strip, in per cent of the pulse.
double SensePeak(LineSource& line, const Waveform& pulse, Diagnostics& diagnostics) {
  const std::shared_ptr<const LineTable> table = line.Table(Bandwidth(pulse), diagnostics);
  const std::vector<Waveform> response =
      PropagatePulse(*table, line.Length(), pulse,
                     ArrivalGrid(pulse, PulseDelays(*table, line.Length(), pulse)), 1);
  double peak = 0.0;
  for (Index strip = 1; strip < line.Conductors(); ++strip)
    peak = std::max(peak, std::abs(LargestExcursion(response[strip], 0.0).value));
  return 100.0 * peak;
}

ExitStatus DesignZeroCoupling(const Arguments& arguments) {
  Goal goal{.wish = "equalises the even and odd speeds",
            .key = "split_percent",
            .quantity = {"even less odd eps_eff", "%"},
            .tolerance = 1e-3,
            .require = RequireEqualPair,
            .objective = PermittivitySplit};
  if (arguments.Has("gaussian")) {
    const Waveform pulse = GaussianPulse(arguments.Positive("gaussian", Quantity::kTime), 0.0);
    goal = {.key = "crosstalk_percent",
            .quantity = {"peak crosstalk", "%"},
            .tolerance = 0.1,
            .minimise = true,
            .require = RequireNeighbour,
            .objective = [pulse](LineSource& line, double /*frequency*/, Diagnostics& diagnostics) {
              return SensePeak(line, pulse, diagnostics);
            }};
  }
  Design(arguments, goal);
  return ExitStatus::kDone;
}

}  // namespace

Verb DesignZeroCouplingVerb() {
  return {
      "design",
      "zero-coupling",
      "every value that gives the even and odd modes one speed",
      "LINE",
      DesignOptions(
          {{"gaussian", "TIME",
            "instead, the value with the least crosstalk for this pulse and the line's length"}}),
      DesignZeroCoupling};
}

}  // namespace sdastrip::cli
