#include "cli/spice/results.h"

#include <algorithm>
#include <cstring>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip::cli {
namespace {

template <class Sequence>
void Put(const Sequence& sequence, std::string& bytes) {
  const std::size_t size = sequence.size() * sizeof sequence[0];
  bytes.append(reinterpret_cast<const char*>(&size), sizeof size);
  bytes.append(reinterpret_cast<const char*>(sequence.data()), size);
}

template <class Sequence>
Sequence Take(std::string_view& bytes) {
  std::size_t size = 0;
  if (bytes.size() >= sizeof size) std::memcpy(&size, bytes.data(), sizeof size);
  if (bytes.size() < sizeof size + size) throw ComputationError("ngspice's results were cut short");
  Sequence sequence(size / sizeof(typename Sequence::value_type), {});
  bytes.copy(reinterpret_cast<char*>(sequence.data()), size, sizeof size);
  bytes.remove_prefix(sizeof size + size);
  return sequence;
}

}  // namespace

std::vector<std::string> NodesOf(std::string_view probe) {
  const std::string lower = Lower(Trim(probe));
  if (lower.starts_with("v(")) return Words(lower.substr(1), "(), \t");
  return lower.find('(') == std::string::npos ? std::vector{lower} : std::vector<std::string>();
}

bool Analysis::IsSweep() const {
  return signals.front().real.size() > 1 || signals.front().unit == "Hz";
}

Signal Analysis::Find(std::string_view probe) const {
  const std::string wanted = Lower(Trim(probe));
  std::vector<std::string> names;
  for (const Signal& signal : signals) {
    if (Lower(signal.name) == "v(" + wanted + ")" || Lower(signal.voltage_name) == wanted)
      return signal;
    names.push_back(Lower(signal.name));
  }
  if (const auto found = std::find(names.begin(), names.end(), wanted); found != names.end())
    return signals[found - names.begin()];
  const std::vector<std::string> nodes = Words(wanted, "(), ");
  if (wanted.starts_with("v(") && nodes.size() == 3) {
    Signal difference = Find(nodes[1]);
    if (nodes[2] == "0") return difference;
    const Signal other = Find(nodes[2]);
    difference.name = wanted;
    std::transform(difference.real.begin(), difference.real.end(), other.real.begin(),
                   difference.real.begin(), std::minus());
    if (other.imaginary.size() == difference.imaginary.size()) {
      std::transform(difference.imaginary.begin(), difference.imaginary.end(),
                     other.imaginary.begin(), difference.imaginary.begin(), std::minus());
    }
    return difference;
  }
  for (std::string& known : names) {
    if (known.starts_with("v(")) known = known.substr(2, known.size() - 3);
  }
  const std::string closest = ClosestWord(nodes.empty() ? wanted : nodes.back(), names);
  throw InputError(Format("the results have no node '{}'; {}", Printable(probe),
                          closest.empty() ? "they have " + Printable(Join(names, ", "))
                                          : Format("did you mean '{}'?", Printable(closest))));
}

Waveform Analysis::WaveformOf(std::string_view probe) const {
  return {signals.front().real, Find(probe).real};
}

std::string Pack(const Analysis& analysis) {
  std::string bytes;
  Put(analysis.name, bytes);
  Put(analysis.title, bytes);
  Put(std::string(analysis.was_destroyed ? "destroyed" : ""), bytes);
  for (const Signal& signal : analysis.signals) {
    Put(signal.name, bytes);
    Put(signal.unit, bytes);
    Put(signal.real, bytes);
    Put(signal.imaginary, bytes);
    Put(signal.type, bytes);
    Put(signal.voltage_name, bytes);
  }
  Put(std::string(), bytes);
  return bytes;
}

std::vector<Analysis> Unpack(std::string_view bytes) {
  std::vector<Analysis> analyses;
  while (!bytes.empty()) {
    Analysis& analysis = analyses.emplace_back(Analysis{
        Take<std::string>(bytes), {}, Take<std::string>(bytes), !Take<std::string>(bytes).empty()});
    for (auto name = Take<std::string>(bytes); !name.empty(); name = Take<std::string>(bytes)) {
      analysis.signals.push_back({name, Take<std::string>(bytes), Take<std::vector<double>>(bytes),
                                  Take<std::vector<double>>(bytes), Take<std::string>(bytes),
                                  Take<std::string>(bytes)});
    }
  }
  return analyses;
}

std::string AsRawFile(std::string_view title, const std::vector<Analysis>& analyses) {
  std::string text;
  for (const Analysis& analysis : analyses) {
    const std::vector<Signal>& signals = analysis.signals;
    const bool complex = std::any_of(signals.begin(), signals.end(), [](const Signal& signal) {
      return !signal.imaginary.empty();
    });
    text += Format(
        "Title: {}\nDate: -\nPlotname: {}\nFlags: {}\nNo. Variables: {}\nNo. Points: "
        "{}\nVariables:\n",
        Printable(title), analysis.title, complex ? "complex" : "real", signals.size(),
        signals.front().real.size());
    for (std::size_t index = 0; index < signals.size(); ++index) {
      text += Format("\t{}\t{}\t{}\n", index, signals[index].name, signals[index].type);
    }
    text += "Values:\n";
    for (std::size_t point = 0; point < signals.front().real.size(); ++point) {
      text += Format(" {}", point);
      for (const Signal& signal : signals) {
        text += Format("\t{:.15e}", signal.real[point]);
        text += complex
                    ? Format(",{:.15e}\n", signal.imaginary.empty() ? 0.0 : signal.imaginary[point])
                    : "\n";
      }
      text += '\n';
    }
  }
  return text;
}

}  // namespace sdastrip::cli
