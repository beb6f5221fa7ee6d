#include "cli/spice/noise_figure.h"

#include <algorithm>
#include <cmath>

#include "sda/base/numbers.h"
#include "sda/base/text.h"

namespace sdastrip::cli {
namespace {

struct NoiseParameters {
  double figure = 0.0;  // In dB, like the next.
  double least_figure = 0.0;
  Complex best_reflection;
};

// Hillbrand and Russer 1976: the noise as a voltage e and a current i at the input, with
// F = 1 + <|i + Ys e|^2> / (4 k T Re Ys). `entry` gives a matrix entry by its name.
template <class Entry>
NoiseParameters NoiseParametersOf(const Entry& entry) {
  const Complex through = entry("y_2_1");
  const Complex ratio = entry("y_1_1") / through;
  const double resistance = entry("rn").real();
  // ngspice's Rn is right, and gives 4 k T.
  const double thermal = entry("cy_2_2").real() / (std::norm(through) * resistance);
  const double current =
      (entry("cy_1_1").real() - 2.0 * (std::conj(ratio) * entry("cy_1_2")).real() +
       std::norm(ratio) * entry("cy_2_2").real()) /
      thermal;
  const Complex correlation =
      (ratio * entry("cy_2_2") - entry("cy_1_2")) / (std::conj(through) * thermal * resistance);
  // The first port's reference, from its own entry of (1 - S) / (1 + S).
  const Complex round_trip = entry("s_1_2") * entry("s_2_1");
  const Complex normalised = ((1.0 - entry("s_1_1")) * (1.0 + entry("s_2_2")) + round_trip) /
                             ((1.0 + entry("s_1_1")) * (1.0 + entry("s_2_2")) - round_trip);
  const double source = std::abs(entry("y_1_1") / normalised);
  const Complex best(std::sqrt(std::max(current / resistance - Square(correlation.imag()), 0.0)),
                     -correlation.imag());
  const double least = 1.0 + 2.0 * resistance * (correlation.real() + best.real());
  return {10.0 * std::log10(least + resistance / source * std::norm(source - best)),
          10.0 * std::log10(least), (source - best) / (source + best)};
}

}  // namespace

bool CorrectNoiseFigure(Analysis& analysis) {
  const auto find = [&](std::string_view name) {
    return std::find_if(analysis.signals.begin(), analysis.signals.end(),
                        [&](const Signal& signal) {
                          return Lower(signal.name) == name && !signal.imaginary.empty();
                        });
  };
  for (const std::string_view name : {"nf", "nfmin", "sopt", "rn", "y_1_1", "y_2_1", "cy_1_1",
                                      "cy_1_2", "cy_2_2", "s_1_1", "s_1_2", "s_2_1", "s_2_2"}) {
    if (find(name) == analysis.signals.end()) return false;
  }
  bool changed = false;
  for (std::size_t point = 0; point < find("nf")->real.size(); ++point) {
    const auto entry = [&](std::string_view name) {
      return Complex(find(name)->real[point], find(name)->imaginary[point]);
    };
    // A circuit without noise has no best source.
    const NoiseParameters noise =
        entry("rn").real() > 1e-25 ? NoiseParametersOf(entry) : NoiseParameters();
    if (std::abs(noise.figure - entry("nf").real()) < 1e-9 &&
        std::abs(noise.least_figure - entry("nfmin").real()) < 1e-9)
      continue;
    changed = true;
    find("nf")->real[point] = noise.figure;
    find("nfmin")->real[point] = noise.least_figure;
    find("sopt")->real[point] = noise.best_reflection.real();
    find("sopt")->imaginary[point] = noise.best_reflection.imag();
  }
  return changed;
}

}  // namespace sdastrip::cli
