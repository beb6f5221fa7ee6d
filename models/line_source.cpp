#include "models/line_source.h"

#include <algorithm>
#include <cmath>

#include "models/cache.h"
#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"
#include "sda/line_solver.h"
#include "sda/materials.h"
#include "sda/parallel.h"

namespace sdastrip {
namespace {

// A table does not record which mode leaks, so from the onset none counts as bound.
LinePoint StoredPoint(const LineTable& table, double frequency) {
  LinePoint point{frequency, table.At(frequency), {}};
  if (table.validity.leak_onset && frequency > *table.validity.leak_onset) {
    point.modes.push_back({ComplexVector::Ones(table.Conductors()), Confinement::kLeaky});
  }
  return point;
}

std::optional<double> LeakOnsetAmong(const std::vector<LinePoint>& points,
                                     const LineSolver& solver) {
  std::optional<double> lowest;
  for (const LinePoint& point : points) {
    if (UnboundCount(point) > 0)
      lowest = std::min(lowest.value_or(point.frequency), point.frequency);
  }
  if (!lowest) return std::nullopt;
  const double slow = std::min(*lowest, 1e6) / 10.0;
  return UnboundCount(solver.Solve(slow)) > 0 ? 0.0 : solver.LeakOnset(slow, *lowest);
}

void WarnIfUnresolved(const std::vector<LinePoint>& points, Warnings& warnings) {
  const auto is_unresolved = [](const FieldMode& mode) {
    return mode.confinement == Confinement::kUnresolved;
  };
  for (const LinePoint& point : points) {
    if (std::none_of(point.modes.begin(), point.modes.end(), is_unresolved)) continue;
    warnings.push_back(Format(
        "at {} a mode is neither bound nor a leaky wave that can be followed; the values shown "
        "for it are those of the bare stack's own wave",
        Engineering(point.frequency, "Hz")));
    return;
  }
}

}  // namespace

LineSource::LineSource(const Line& line, const std::filesystem::path& folder, int threads)
    : line_(line), threads_(threads) {
  if (!IsStored()) return;
  try {
    std::filesystem::path path = FindIgnoringCase(folder, line.table_path);
    if (path.empty()) path = FindIgnoringCase("", line.table_path);
    if (path.empty())
      throw InputError("no such file beside the netlist or in the working directory");
    table_ = CachedStoredTable(ReadTextFile(path));
  } catch (const InputError& error) {
    throw InputError(Format("table = \"{}\": {}", Printable(line.table_path), error.what()));
  }
  line_.section = table_->section;
}

Matrix LineSource::Resistance() const {
  return IsStored() ? table_->resistance : DcResistance(line_.section);
}

std::shared_ptr<const LineTable> LineSource::Table(double frequency) {
  if (!table_) table_ = CachedTable(line_.section, line_.fit.band, threads_);
  const double top = table_->frequencies.back();
  if (IsStored() || frequency <= top) return table_;
  // A table that ended early would end there again.
  const double usual = TableTop(line_.section, line_.fit.band);
  if (top < usual) return table_;
  const double wider = usual * std::exp2(std::ceil(std::log2(frequency / usual)));
  return CachedTable(line_.section,
                     std::max(usual, std::min(wider, HighestFrequency(line_.section))), threads_);
}

std::shared_ptr<const LineTable> LineSource::Table(double frequency, Warnings& warnings) {
  for (std::string& warning : RangeWarnings(frequency)) warnings.push_back(std::move(warning));
  return Table(frequency);
}

std::vector<LinePoint> LineSource::Solve(const std::vector<double>& frequencies,
                                         Warnings& warnings) {
  const double top = *std::max_element(frequencies.begin(), frequencies.end());
  std::vector<LinePoint> points(frequencies.size());
  Warnings own;
  if (IsStored()) {
    std::transform(frequencies.begin(), frequencies.end(), points.begin(),
                   [&](double frequency) { return StoredPoint(*table_, frequency); });
    own = RangeWarnings(top);
  } else {
    RequireSolvable(line_.section, "the frequency", top);
    if (line_.section.kind == LineKind::kSlot &&
        *std::min_element(frequencies.begin(), frequencies.end()) == 0.0) {
      throw InputError("the frequency = 0 Hz: a slotline has no DC limit");
    }
    const LineSolver solver(line_.section, top);
    ParallelFor(std::ssize(points), threads_,
                [&](Index index) { points[index] = solver.Solve(frequencies[index]); });
    own = ValidityWarnings({LeakOnsetAmong(points, solver), solver.HigherModeOnset(top),
                            solver.PlateWaveOnset(), solver.BasisIsTruncated()},
                           top);
    WarnIfUnresolved(points, own);
  }
  warnings.insert(warnings.end(), own.begin(), own.end());
  return points;
}

Warnings LineSource::RangeWarnings(double frequency) {
  const std::shared_ptr<const LineTable> table = Table(frequency);
  Warnings warnings = ValidityWarnings(table->validity, frequency);
  if (frequency > 1.001 * table->frequencies.back()) {
    warnings.push_back(
        Format("the line's table ends at {}; results above that hold L and C at their last values, "
               "and are not to be trusted",
               Engineering(table->frequencies.back(), "Hz")));
  }
  if (line_.section.kind == LineKind::kSlot) {
    warnings.push_back(Format(
        "a slotline has no DC limit; the element is a wire at DC, with L and C held below {}",
        Engineering(table->frequencies.front(), "Hz")));
  }
  return warnings;
}

std::shared_ptr<const PassiveFit> LineSource::Fit() {
  RequireLength(line_);
  if (!fit_) fit_ = CachedFit(Table(), line_.length, line_.fit, threads_);
  return fit_;
}

Warnings LineSource::FitWarnings() {
  const PassiveFit& fit = *Fit();
  if (!std::isfinite(fit.band)) return {};
  Warnings warnings = RangeWarnings(fit.band);
  if (fit.error > line_.fit.tolerance) {
    warnings.push_back(
        Format("the fit's error {:.2g} misses tol = {:.2g} at fmax = {}; slower signals fare "
               "better, and a lower fmax lowers it",
               fit.error, line_.fit.tolerance, Engineering(fit.band, "Hz")));
  }
  if (!line_.section.causal) {
    warnings.emplace_back(
        "causal = false: a constant loss tangent is not causal, so no transient can match it; the "
        "fit is the nearest causal line");
  }
  return warnings;
}

}  // namespace sdastrip
