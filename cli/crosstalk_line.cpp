// The bench is linear, so it is solved exactly in the frequency domain and needs no fit.
#include <algorithm>

#include "cli/crosstalk.h"
#include "cli/line_input.h"
#include "cli/terminations.h"
#include "models/analysis/pulse_response.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {
namespace {

std::vector<bool> Aggressors(const Arguments& arguments, Index strips) {
  if (strips < 2)
    throw InputError("a line of one signal has no crosstalk; give two strips or more");
  std::vector<bool> switching(strips);
  Arguments one = arguments;
  for (const std::string& word :
       arguments.Has("aggressor") ? arguments.All("aggressor") : std::vector<std::string>{"1"}) {
    one.options["aggressor"] = {word};
    for (const int strip : one.Counts("aggressor", static_cast<int>(strips), ""))
      switching[strip - 1] = true;
  }
  if (std::count(switching.begin(), switching.end(), false) == 0)
    throw InputError("--aggressor: one strip must stay quiet");
  return switching;
}

// `responses` holds all ports for a step on strip 1, then for one on strip 2, and so on.
Victim VictimAt(Index port, const std::vector<Waveform>& responses,
                const std::vector<bool>& switching) {
  const Index strips = std::ssize(switching);
  Victim victim{PortName(port, strips), {responses.front().times}, {}, 0.0};
  for (std::size_t index = 0; index < victim.noise.times.size(); ++index) {
    double noise = 0.0;
    double worst = 0.0;
    for (Index strip = 0; strip < strips; ++strip) {
      const double share =
          strip == port % strips ? 0.0 : responses[2 * strips * strip + port].values[index];
      if (switching[strip]) noise += share;
      worst += std::abs(share);
    }
    victim.noise.values.push_back(noise);
    victim.worst_case = std::max(victim.worst_case.value_or(0.0), worst);
  }
  victim.peak = LargestExcursion(victim.noise, 0.0);
  return victim;
}

CrosstalkRun Measure(const Arguments& arguments, LineSource line, int threads,
                     Diagnostics& diagnostics) {
  RequireLength(line.Given());
  const Index strips = line.Conductors();
  const std::vector<bool> switching = Aggressors(arguments, strips);
  const Terminations ends(arguments);
  if (ends.source + ends.load == 0.0)
    throw InputError("--source and --load are both 0 ohm; one must be above zero");
  const double amplitude = arguments.Positive("amplitude", Quantity::kVoltage, 1.0);
  const double rise = arguments.Positive("rise", Quantity::kTime, 50e-12);
  const Waveform edge{{0.0, rise}, {0.0, amplitude}};
  const std::shared_ptr<const LineTable> table = line.Table(Bandwidth(edge), diagnostics);

  // Reflections may build the noise up, so the window lasts until they have fallen to a tenth.
  const Vector impedances =
      Inverse(WavesOf(table->At(Bandwidth(edge)), Bandwidth(edge)).admittance).diagonal().real();
  const auto reflection = [&](double resistance) {
    return ((impedances.array() - resistance) / (impedances.array() + resistance)).abs().maxCoeff();
  };
  constexpr double kMostTrips = 40.0;
  const double round_trip = reflection(ends.source) * reflection(ends.load);
  const double needed = 1.5 + std::log(0.1) / std::log(round_trip * 0.999 + 1e-9);
  const double trips = std::min(needed, kMostTrips);
  if (needed > kMostTrips) {
    diagnostics.push_back(
        {Code::kWindow,
         Format("the ends reflect {:.3g} % on each round trip, and only the first {:.0f} trips are "
                "searched; a later peak may be higher",
                100.0 * round_trip, kMostTrips)});
  }
  // A corner that falls between two samples rings by a twentieth of what one step adds.
  const double step = rise / (strips <= 3 ? 100.0 : 25.0);
  const double stop = 5.0 * rise + 2.0 * trips * PulseDelays(*table, line.Length(), edge).slowest;
  const TimeGrid grid{0.0, step, static_cast<Index>(std::min(stop / step, 1e15))};
  const std::vector<Waveform> responses =
      ExactResponse(edge, grid,
                    TerminatedLine(*table, line.Length(), ends.ByPort(strips),
                                   Matrix::Identity(2 * strips, strips)),
                    threads, 1e-4);

  CrosstalkRun run{{}, amplitude * (ends.load > 0.0 ? ends.load / (ends.source + ends.load) : 1.0)};
  for (Index strip = 0; strip < strips; ++strip) {
    if (switching[strip]) continue;
    for (const Index port : {strip, strips + strip}) {
      run.victims.push_back(VictimAt(port, responses, switching));
      if (!arguments.Has("plot")) run.victims.back().noise = {};
    }
  }
  return run;
}

}  // namespace

std::vector<CrosstalkRun> CrosstalkOfLine(const Arguments& arguments, const Sweep& sweep) {
  arguments.Forbid({"victim"}, "with a bare line, where every strip but the aggressors is one");
  std::vector<CrosstalkRun> runs(sweep.Size());
  const LineInput given = ReadLineInput(arguments);
  RequireValidPoints(given, sweep, arguments.Threads());
  ForEachLine(arguments, given, sweep,
              [&](Index point, const LineInput& input, int threads, Diagnostics& diagnostics) {
                runs[point] =
                    Measure(arguments, input.Open(threads, diagnostics), threads, diagnostics);
              });
  return runs;
}

}  // namespace sdastrip::cli
