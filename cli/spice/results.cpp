#include "cli/spice/results.h"

#include <algorithm>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip::cli {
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

}  // namespace sdastrip::cli
