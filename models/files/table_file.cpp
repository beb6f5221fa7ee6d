#include "models/files/table_file.h"

#include "models/files/json.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"
#include "sda/modes.h"

namespace sdastrip {
namespace {

constexpr std::string_view kFormat = "sdastrip-table";
constexpr int kVersion = 1;
constexpr int kDeepestNesting = 32;
constexpr std::size_t kMostRows = 100000;

Json ParseJson(std::string_view text) {
  // The parser and the destructor of what it builds both recurse.
  int depth = 0;
  bool quoted = false;
  for (std::size_t place = 0; place < text.size(); ++place) {
    const char letter = text[place];
    if (quoted && letter == '\\') ++place;
    if (letter == '"') quoted = !quoted;
    if (!quoted && (letter == ']' || letter == '}')) --depth;
    if (!quoted && (letter == '[' || letter == '{') && ++depth > kDeepestNesting) {
      throw InputError(
          Format("it is nested more than {} deep, so it is not a line table", kDeepestNesting));
    }
  }
  try {
    return Json::parse(text, nullptr, true, true);
  } catch (const Json::parse_error& error) {
    if (error.byte > text.size() || (depth > 0 && error.byte + 1 >= text.size())) {
      throw InputError("the file is truncated: it ends before its JSON does");
    }
    const auto line = std::count(text.begin(), text.begin() + static_cast<Index>(error.byte), '\n');
    throw InputError(Format("line {} is not valid JSON", line + 1));
  } catch (const Json::exception&) {
    throw InputError("it holds a number that is too large");
  }
}

const Json& Member(const Json& object, const std::string& key) {
  if (!object.is_object() || !object.contains(key))
    throw InputError(Format("the key '{}' is missing", key));
  return object[key];
}

double NumberOf(const Json& value, std::string_view key) {
  if (value.is_boolean()) return value.get<bool>() ? 1.0 : 0.0;
  if (!value.is_number() || std::abs(value.get<double>()) > 1e30) {
    throw InputError(Format("'{}' must hold numbers, below 1e30", Printable(key)));
  }
  return value.get<double>();
}

Matrix MatrixAt(const Json& object, const std::string& key, Index size) {
  const Json& rows = Member(object, key);
  const auto fits = [&](const Json& list) { return list.is_array() && std::ssize(list) == size; };
  if (!fits(rows) || !std::all_of(rows.begin(), rows.end(), fits)) {
    throw InputError(Format("'{}' must be a {} by {} matrix, like the line", key, size, size));
  }
  Matrix matrix(size, size);
  for (Index entry = 0; entry < matrix.size(); ++entry)
    matrix(entry) = NumberOf(rows[entry % size][entry / size], key);
  return matrix;
}

CrossSection SectionOf(const Json& line) {
  if (!line.is_object() || line.contains("table"))
    throw InputError("'line' must hold a cross-section's parameters");
  Card card;
  for (const auto& [name, value] : line.items()) {
    Value& target = card[name];
    if (value.is_string()) {
      target.text = value.get<std::string>();
      continue;
    }
    for (const Json& number : value) target.numbers.push_back(NumberOf(number, name));
  }
  Warnings ignored;
  return ResolveLine(card, ignored).section;
}

// The least and the largest of loss / reactance over all patterns of current or voltage.
std::pair<double, double> LossTangents(const ComplexMatrix& value, std::string_view name,
                                       double frequency) {
  const std::optional<Eigensystem<double>> tangents =
      DefiniteEigensystem(-value.imag(), value.real());
  if (!tangents || !((value - value.transpose()).norm() <= 1e-6 * value.norm())) {
    throw InputError(
        Format("the data is not passive: at {}, {} must be symmetric and positive definite",
               Engineering(frequency, "Hz"), name));
  }
  return {tangents->values.minCoeff(), tangents->values.maxCoeff()};
}

// A full-wave impedance is complex, which moves loss between R and G: either may be negative by as
// much as the other is positive. With leaky modes only the modes' own losses have a meaning.
void RequirePassive(const LineConstants& constants, double frequency, bool leaks) {
  const auto reject = [&](std::string_view fault) {
    throw InputError(
        Format("the data is not passive: at {}, {}", Engineering(frequency, "Hz"), fault));
  };
  const auto [least_shunt, most_shunt] = LossTangents(constants.capacitance, "C", frequency);
  const double most_series = LossTangents(constants.inductance, "L", frequency).second;
  const double least_series =
      LossTangents(constants.SeriesImpedance(frequency) / (kJ * kTwoPi * frequency), "L", frequency)
          .first;
  if (!leaks && !(least_series >= -1e-6 - std::max(most_shunt, 0.0)))
    reject("R has a negative eigenvalue");
  if (!leaks && !(least_shunt >= -1e-6 - std::max(most_series, 0.0)))
    reject("G has a negative eigenvalue");
  const ComplexVector waves = WavesOf(constants, frequency).propagation;
  if (!((waves.real() + 1e-4 * waves.imag()).minCoeff() >= 0.0))
    reject("a mode grows along the line");
}

void ReadPoints(const Json& points, LineTable& table) {
  if (!points.is_array() || points.size() < 2 || points.size() > kMostRows) {
    throw InputError(Format("'points' must list from 2 to {} frequencies", kMostRows));
  }
  const Index size = table.Conductors();
  for (const Json& point : points) {
    const double frequency = NumberOf(Member(point, "f"), "f");
    const double floor = table.frequencies.empty() ? 1e-6 : table.frequencies.back() * (1.0 + 1e-9);
    if (frequency < floor || frequency > 1e14) {
      throw InputError(
          Format("f = {:g}: frequencies must rise, from above 0 to at most 1e14", frequency));
    }
    const double omega = kTwoPi * frequency;
    const LineConstants constants{
        table.resistance,
        MatrixAt(point, "L", size) - kJ / omega * (MatrixAt(point, "R", size) - table.resistance),
        MatrixAt(point, "C", size) - kJ / omega * MatrixAt(point, "G", size)};
    RequirePassive(constants, frequency,
                   table.validity.leak_onset && *table.validity.leak_onset <= frequency);
    table.frequencies.push_back(frequency);
    table.inductances.push_back(constants.inductance);
    table.capacitances.push_back(constants.capacitance);
  }
}

}  // namespace

std::string WriteTable(const LineTable& table) {
  Json file{{"format", kFormat},
            {"version", kVersion},
            {"line", ToJson(CardOf({.section = table.section}))}};
  if (table.validity.leak_onset) file["leak_onset"] = *table.validity.leak_onset;
  if (table.validity.higher_mode_onset)
    file["higher_mode_onset"] = *table.validity.higher_mode_onset;
  if (table.validity.plate_wave_onset) file["plate_wave_onset"] = *table.validity.plate_wave_onset;
  file["basis_truncated"] = table.validity.basis_truncated;
  file["R_dc"] = ToJson(table.resistance);
  for (std::size_t index = 0; index < table.frequencies.size(); ++index) {
    Json point{{"f", table.frequencies[index]}};
    AddConstants({table.resistance, table.inductances[index], table.capacitances[index]},
                 table.frequencies[index], point);
    file["points"].push_back(std::move(point));
  }
  return WriteJson(file);
}

LineTable ParseTable(std::string_view text) {
  const Json file = ParseJson(text);
  if (!file.is_object() || !file.contains("format") || file["format"] != std::string(kFormat)) {
    throw InputError(Format("it is not a line table: 'format' must be \"{}\"", kFormat));
  }
  const double version = NumberOf(Member(file, "version"), "version");
  if (version != kVersion) {
    throw InputError(Format("it has format version {:g}, and this release reads version {}{}",
                            version, kVersion,
                            version > kVersion ? "; install a newer sdastrip" : ""));
  }
  LineTable table;
  table.section = SectionOf(Member(file, "line"));
  const auto optional = [&](const std::string& key) -> std::optional<double> {
    if (!file.contains(key) || file[key].is_null()) return std::nullopt;
    return NumberOf(file[key], key);
  };
  table.validity = {optional("leak_onset"), optional("higher_mode_onset"),
                    optional("plate_wave_onset"), optional("basis_truncated").value_or(0.0) != 0.0};
  table.resistance = MatrixAt(file, "R_dc", SignalCount(table.section));
  if (!table.resistance.isZero(0.0) &&
      !(table.resistance.isApprox(table.resistance.transpose()) &&
        SymmetricEigensystem(table.resistance).values.minCoeff() > 0.0)) {
    throw InputError(
        "the data is not passive: R_dc must be zero, or symmetric and positive definite");
  }
  ReadPoints(Member(file, "points"), table);
  return table;
}

}  // namespace sdastrip
