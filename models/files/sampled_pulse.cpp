#include "models/files/sampled_pulse.h"

#include <algorithm>

#include "models/quantities.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip {
namespace {

std::vector<std::string> FieldsOf(std::string_view line) {
  const auto tidy = [](std::vector<std::string> fields) {
    for (std::string& field : fields) field = Trim(field, " \t\"");
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    return fields;
  };
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  const bool has_blank =
      has(" ") && !has(", ") && !has(" ,") && has(",") && SplitNumber(Words(line).back());
  if (!has(";") && !has("\t") && !has("\",\"") && !has_blank && has(","))
    return tidy(Split(line, ","));
  // With any other separator, a comma is a decimal one.
  std::string plain(line);
  for (std::size_t place = plain.find("\",\""); place != std::string::npos;
       place = plain.find("\",\""))
    plain[place + 1] = ';';
  const bool semicolons = plain.find(';') != std::string::npos;
  std::vector<std::string> fields =
      tidy(semicolons ? Split(plain, ";") : Words(plain, has("\t") ? "\t" : " "));
  for (std::string& field : fields) {
    field = Trim(field, ", ");
    std::replace(field.begin(), field.end(), ',', '.');
  }
  return fields;
}

// The unit in a title such as "time (ps)", "t[ns]", "t/ps" or "time_ps".
double ScaleInTitle(std::string_view title, Quantity quantity) {
  for (std::size_t mark = title.find_first_of("([/_"); mark != std::string_view::npos;
       mark = title.find_first_of("([/_", mark + 1)) {
    const std::string unit =
        Lower(title.substr(mark + 1, title.find_first_of(" \t)],;\"", mark) - mark - 1));
    const std::optional<double> scale =
        unit.ends_with(Lower(UnitOf(quantity))) ? UnitScale(unit, quantity) : std::nullopt;
    if (scale) return *scale;
  }
  return 1.0;
}

void AddSample(const std::vector<std::string>& fields, double time_scale, double value_scale,
               Waveform& pulse) {
  if (fields.size() != 2) {
    throw InputError(
        Format("has {} columns, and must have two, time and value; with decimal commas, put "
               "semicolons between them",
               fields.size()));
  }
  const double time = ParseQuantity("the time", fields[0], Quantity::kTime) *
                      (IsLetter(fields[0].back()) ? 1.0 : time_scale);
  const double value = ParseQuantity("the value", fields[1], Quantity::kVoltage) *
                       (IsLetter(fields[1].back()) ? 1.0 : value_scale);
  if (std::abs(time) > 1e3 || std::abs(value) > 1e12)
    throw InputError("times must be within 1000 s, and values within 1e12");
  if (!pulse.times.empty() && time < pulse.times.back() + 1e-18) {
    throw InputError(
        Format("the time {} must be later than the one before", Engineering(time, "s")));
  }
  if (pulse.times.size() == kMostPoints)
    throw InputError(Format("the limit is {} samples", kMostPoints));
  pulse.times.push_back(time);
  pulse.values.push_back(value);
}

}  // namespace

Waveform ParseSampledPulse(std::string_view text) {
  Waveform pulse;
  bool time_is_last = false;
  double time_scale = 1.0;
  double value_scale = 1.0;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view whole = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
    const std::string_view line =
        Trim(whole.substr(0, std::min(whole.find_first_of("#!*"), whole.find("//"))));
    std::vector<std::string> fields = FieldsOf(line);
    if (fields.empty() && !(pulse.times.empty() && whole.starts_with('#'))) continue;
    if (pulse.times.empty() && (fields.empty() || !SplitNumber(fields.front()))) {
      if (fields.size() == 2)
        time_is_last = Lower(fields[1]).starts_with("time") || Lower(fields[1]) == "t";
      time_scale = ScaleInTitle(whole.substr(0, 200), Quantity::kTime);
      value_scale = ScaleInTitle(whole.substr(0, 200), Quantity::kVoltage);
      continue;
    }
    if (time_is_last) std::reverse(fields.begin(), fields.end());
    try {
      AddSample(fields, time_scale, value_scale, pulse);
    } catch (const InputError& error) {
      throw InputError(Format("line {}: {}", number, error.what()));
    }
  }
  if (pulse.times.size() < 2) throw InputError("it must have two or more rows of time and value");
  if (LargestExcursion(pulse, pulse.values.front()).value == 0.0)
    throw InputError("its values are all the same, so it is no pulse");
  return pulse;
}

}  // namespace sdastrip
