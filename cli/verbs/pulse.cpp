#include "cli/line_input.h"
#include "cli/output/console.h"
#include "cli/output/report.h"
#include "cli/verbs/verbs.h"
#include "models/analysis/pulse_response.h"
#include "models/files/json.h"
#include "models/files/sampled_pulse.h"
#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {
namespace {

Waveform ReadSampledPulse(const std::string& path, const std::string& column) {
  const std::string text = ReadTextFile(path);
  try {
    ShownOnExit shown;
    return ParseSampledPulse(text, column, shown.diagnostics);
  } catch (const InputError& error) {
    throw InputError(Format("--sampled = '{}': {}", Printable(path), error.what()));
  }
}

Waveform ReadPulse(const Arguments& arguments) {
  int shapes = 0;
  for (const std::string_view name : {"gaussian", "rectangular", "trapezoidal", "sampled"})
    shapes += arguments.Has(name) ? 1 : 0;
  if (shapes > 1)
    throw InputError("give only one of --gaussian, --rectangular, --trapezoidal and --sampled");
  if (!arguments.Has("sampled")) arguments.Forbid({"column"}, "without --sampled");
  if (arguments.Has("trapezoidal")) {
    const double width = arguments.Positive("trapezoidal", Quantity::kTime);
    const double rise = arguments.Positive("rise", Quantity::kTime, width / 5.0);
    if (rise >= width)
      throw InputError(Format("--rise = {}: must be less than the width, {}",
                              Engineering(rise, "s"), Engineering(width, "s")));
    return TrapezoidalPulse(width, rise);
  }
  arguments.Forbid({"rise"}, "without --trapezoidal");
  if (arguments.Has("sampled"))
    return ReadSampledPulse(arguments.Text("sampled"), arguments.Text("column"));
  if (!arguments.Has("rectangular"))
    return GaussianPulse(arguments.Positive("gaussian", Quantity::kTime, 30e-12), 0.0);
  const double width = arguments.Positive("rectangular", Quantity::kTime);
  return TrapezoidalPulse(width, width / 50.0);
}

// v1 .. vN, isolated and undistorted, all on one grid.
using Arrival = std::vector<std::pair<std::string, Waveform>>;

// Adds what the coupled line has not said already.
std::shared_ptr<const LineTable> IsolatedTable(const CrossSection& section, double band,
                                               int threads, Diagnostics& diagnostics) {
  Diagnostics own;
  std::shared_ptr<const LineTable> table =
      LineSource({Isolated(section)}, "", threads).Table(band, own);
  for (const Diagnostic& diagnostic : own) {
    if (std::none_of(diagnostics.begin(), diagnostics.end(),
                     [&](const Diagnostic& said) { return said.code == diagnostic.code; }))
      diagnostics.push_back(
          {diagnostic.code, "for the isolated strip, " + diagnostic.message, "isolated"});
  }
  return table;
}

Arrival Propagate(const LineInput& input, const Waveform& pulse, int threads,
                  Diagnostics& diagnostics) {
  LineSource line = input.Open(threads, diagnostics);
  RequireLength(line.Given());
  const double band = Bandwidth(pulse);
  const std::shared_ptr<const LineTable> coupled = line.Table(band, diagnostics);
  const std::shared_ptr<const LineTable> alone =
      line.Conductors() == 1 ? coupled : IsolatedTable(line.Section(), band, threads, diagnostics);

  const double length = line.Length();
  const double delay = StaticDelay(*alone, length);
  const Delays own = PulseDelays(*coupled, length, pulse);
  const Delays other = PulseDelays(*alone, length, pulse);
  const TimeGrid grid = ArrivalGrid(pulse, {std::min({own.fastest, other.fastest, delay}),
                                            std::max({own.slowest, other.slowest, delay})});
  if (const std::optional<Diagnostic> warning = ResamplingWarning(pulse, grid))
    diagnostics.push_back(*warning);
  Arrival arrival;
  for (Waveform& output : PropagatePulse(*coupled, length, pulse, grid, threads)) {
    arrival.emplace_back(Format("v{}", arrival.size() + 1), std::move(output));
  }
  arrival.emplace_back(
      "isolated", alone == coupled ? Waveform(arrival.front().second)
                                   : PropagatePulse(*alone, length, pulse, grid, threads).front());
  Waveform undistorted{arrival.front().second.times};
  for (const double time : undistorted.times) undistorted.values.push_back(pulse.At(time - delay));
  arrival.emplace_back("undistorted", undistorted);
  return arrival;
}

Table PeakTable(const Sweep& sweep, const std::vector<Arrival>& arrivals) {
  Table table{sweep.Columns({{"signal"}, {"highest"}, {"at", "s"}, {"lowest"}, {"at", "s"}})};
  for (Index point = 0; point < sweep.Size(); ++point) {
    for (const auto& [name, waveform] : arrivals[point]) {
      const auto [lowest, highest] =
          std::minmax_element(waveform.values.begin(), waveform.values.end());
      table.rows.push_back(sweep.Row(
          point,
          {name, Format("{:.4f}", *highest), waveform.times[highest - waveform.values.begin()],
           Format("{:.4f}", *lowest), waveform.times[lowest - waveform.values.begin()]}));
    }
  }
  return table;
}

Table SampleTable(const Sweep& sweep, const std::vector<Arrival>& arrivals) {
  Table table{sweep.Columns({{"t"}})};
  for (const auto& [name, waveform] : arrivals.front()) table.columns.push_back({name});
  for (Index point = 0; point < sweep.Size(); ++point) {
    const std::vector<double>& times = arrivals[point].front().second.times;
    for (std::size_t index = 0; index < times.size(); ++index) {
      std::vector<Cell>& row = table.rows.emplace_back(sweep.Row(point, {times[index]}));
      for (const auto& [name, waveform] : arrivals[point]) row.emplace_back(waveform.values[index]);
    }
  }
  return table;
}

std::string ArrivalJson(const Sweep& sweep, const std::vector<Arrival>& arrivals) {
  Json points = Json::array();
  for (Index point = 0; point < sweep.Size(); ++point) {
    Json columns = sweep.JsonAt(point);
    columns["t"] = arrivals[point].front().second.times;
    for (const auto& [name, waveform] : arrivals[point]) columns[name] = waveform.values;
    points.push_back(std::move(columns));
  }
  return WriteJson(sweep.IsEmpty() ? points.front() : Json{{"points", std::move(points)}});
}

std::vector<Panel> ArrivalPanels(const Sweep& sweep, const std::vector<Arrival>& arrivals) {
  constexpr Index kMostPanels = 12;
  if (sweep.Size() > kMostPanels)
    Show(
        {{Code::kLeftOut, Format("the plot shows the first {} points of the sweep", kMostPanels)}});
  std::vector<Panel> panels;
  for (Index point = 0; point < std::min(sweep.Size(), kMostPanels); ++point) {
    std::vector<Waveform> waveforms;
    for (const auto& [name, waveform] : arrivals[point]) waveforms.push_back(waveform);
    const std::pair<double, double> span = ActiveSpan(waveforms, 2e-3);
    Panel& panel = panels.emplace_back(
        Panel{{"time", "s"}, {"voltage, for a unit pulse"}, {}, sweep.Label(point)});
    for (const auto& [name, waveform] : arrivals[point]) {
      panel.curves.push_back(
          Within(span, name, waveform, name.starts_with('v') ? Stroke::kSolid : Stroke::kDashed));
    }
  }
  return panels;
}

void RequireEqualColumns(const LineInput& input, const Sweep& sweep) {
  Diagnostics shown_later;
  const auto strips = [&](Index point) {
    return input.At(sweep, point).Open(1, shown_later).Conductors();
  };
  for (Index point = 1; point < sweep.Size(); ++point) {
    if (strips(point) != strips(0))
      throw InputError(
          "--sweep changes the number of strips, so the columns do not match; use --format json");
  }
}

ExitStatus Pulse(const Arguments& arguments) {
  const LineInput input = ReadLineInput(arguments);
  const Waveform pulse = ReadPulse(arguments);
  const Sweep sweep(arguments, Sweep::Names::kOfLine);
  RequireValidPoints(input, sweep, arguments.Threads());
  if (OutputFormat(arguments) == "csv") RequireEqualColumns(input, sweep);
  std::vector<Arrival> arrivals(sweep.Size());
  ForEachLine(arguments, input, sweep,
              [&](Index point, const LineInput& line, int threads, Diagnostics& diagnostics) {
                arrivals[point] = Propagate(line, pulse, threads, diagnostics);
              });
  Emit(arguments,
       {[&] { return AsText(PeakTable(sweep, arrivals)); },
        [&] { return SampleTable(sweep, arrivals); }, [&] { return ArrivalJson(sweep, arrivals); },
        [&] { return ArrivalPanels(sweep, arrivals); }});
  return ExitStatus::kDone;
}

}  // namespace

Verb PulseVerb() {
  return {
      "",
      "pulse",
      "a unit pulse on strip 1 of an endless line: its peaks, or as CSV its waveforms",
      "LINE",
      LineOptions({{"gaussian", "TIME", "half width at half height; 30ps by default"},
                   {"rectangular", "TIME", "width; the edges take a fiftieth of it"},
                   {"trapezoidal", "TIME", "width at half height"},
                   {"rise", "TIME", "edges of the trapezoid; a fifth of its width by default"},
                   {"sampled", "FILE",
                    "columns of time and value, as a spreadsheet or an oscilloscope saves them"},
                   {"column", "NAME|NUMBER", "the channel of that file; the first by default"},
                   SweepOption()},
                  ReportOptions()),
      Pulse};
}

}  // namespace sdastrip::cli
