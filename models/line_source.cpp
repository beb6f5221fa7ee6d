#include "models/line_source.h"

#include <algorithm>
#include <cmath>

#include "models/cache.h"
#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"
#include "sda/line_solver.h"

namespace sdastrip {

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
