#include "cli/spice/raw_file.h"

#include <algorithm>

#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip::cli {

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
