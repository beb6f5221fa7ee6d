#include "models/fit/propagation_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sdastrip {
namespace {

constexpr double kExtinction = 11.5;  // Nepers.

// H is rolled off as exp(-(f / cutoff)^order), which starts just inside the fit's range.
struct RollOff {
  double order;
  double reach;   // In cut-offs: the poles go on until it is down to about a twentieth.
  double cycles;  // Of the cut-off: how long it rings before and after a pulse.
};
constexpr double kCutoffInRanges = 0.95;

// The first leaves the test pulse alone. The second leaves sines alone to 0.65 of the cut-off, with
// fewer poles than the first would need for that.
constexpr RollOff kGentleRollOff{.order = 8.0, .reach = 1.15, .cycles = 2.0};
constexpr RollOff kSteepRollOff{.order = 16.0, .reach = 1.08, .cycles = 2.7};

// The header's k: the poles span a response to about exp(-k).
constexpr double kPoleDamping = 11.0;

// A response outlasts its latest group delay, and the ringing of the roll-off.
constexpr double kSpreadRoom = 1.1;
constexpr double kMarginRoom = 1.3;

// Errors are weighted by a power of the test pulse's spectrum. The floor keeps H tame beyond it.
constexpr double kEmphasisPower = 0.6;
constexpr double kEmphasisFloor = 0.001;

const RollOff& RollOffFor(const FitTarget& target) {
  return target.HasSines() ? kSteepRollOff : kGentleRollOff;
}

// The spread of group delays at equal steps of frequency, as far as any signal gets through.
std::vector<Delays> SurveyArrivals(const ChannelData& data, double& reach) {
  constexpr int kSteps = 16;
  while (data.At(reach / 1.5).propagation.real().minCoeff() * data.Length() > kExtinction)
    reach /= 1.5;
  std::vector<Delays> arrivals;
  for (int step = 1; step <= kSteps; ++step)
    arrivals.push_back(data.DelaysAt(reach * step / kSteps));
  return arrivals;
}

// How long before the first arrival the response to a step exceeds `level`. Dispersion sends such
// a precursor, and no causal model can show what comes before its delay.
double Precursor(const ChannelData& data, const Delays& arrivals, double reach, double level) {
  constexpr int kTrials = 24;
  constexpr double kGrowth = 1.2;
  constexpr double kStep = 0.5;
  const double shortest = 1.0 / reach;
  const double longest = std::min(shortest * std::pow(kGrowth, kTrials - 1), arrivals.fastest);
  if (longest <= shortest) return arrivals.fastest;
  // The trapezoidal rule in u, with f = scale ln(1 + e^u), resolves both ends of the band.
  const double scale =
      std::max(0.7 / (kStep * (longest + arrivals.slowest - arrivals.fastest)), reach / 2000.0);
  const Index size = data.Size();
  Matrix responses = Matrix::Zero(size * size, kTrials);
  for (int sample = -24; scale * kStep * sample < 0.8 * reach; ++sample) {
    const double place = kStep * sample;
    const double frequency = scale * (place > 30.0 ? place : std::log1p(std::exp(place)));
    const double weight = scale * kStep / (1.0 + std::exp(-place)) *
                          TestSpectrum(frequency, reach) / (kPi * frequency);
    const ComplexMatrix transfer = data.At(frequency).Transfer(data.Length());
    double lead = shortest;
    for (int trial = 0; trial < kTrials; ++trial, lead *= kGrowth) {
      const double angle = kTwoPi * frequency * (arrivals.fastest - std::min(lead, longest));
      responses.col(trial) += (std::polar(weight, angle) * transfer).imag().reshaped();
    }
  }
  responses.colwise() += 0.5 * Matrix::Identity(size, size).reshaped();
  int trial = kTrials;
  while (trial > 0 && responses.col(trial - 1).cwiseAbs().maxCoeff() < level) --trial;
  return std::min(shortest * std::pow(kGrowth, trial), longest);
}

}  // namespace

PoleLayout LayOutPoles(const ChannelData& data, double effort, Index most_pairs) {
  // A roll-off without phase needs a precursor, so less than the first arrival is taken out as a
  // delay. A short line has no time for that, and is rolled off further out instead.
  const FitTarget& target = data.Target();
  const double cycles = RollOffFor(target).cycles * effort;
  PoleLayout layout;
  const double first_arrival = data.DelaysAt(target.pulse_band).fastest;
  layout.cutoff = std::max(kCutoffInRanges * target.Range(), cycles / (0.5 * first_arrival));
  double reach = RollOffFor(target).reach * layout.cutoff;
  const std::vector<Delays> arrivals = SurveyArrivals(data, reach);
  Delays span = arrivals.front();
  for (const Delays& arrival : arrivals)
    span = {std::min(span.fastest, arrival.fastest), std::max(span.slowest, arrival.slowest)};
  // Without loss it is the lowest frequencies that arrive first.
  for (const double share : {0.03, 0.01})
    span.fastest = std::min(span.fastest, data.DelaysAt(share * reach).fastest);
  const double margin = cycles / std::min(layout.cutoff, reach);
  const double precursor = Precursor(data, span, reach, 1.5 * target.tolerance / Square(effort));
  layout.delay = std::max(span.fastest - std::max(precursor, cycles / layout.cutoff), 0.0);

  const auto duration_at = [&](double frequency) {
    const Index last = std::ssize(arrivals) - 1;
    const Index step =
        std::min(static_cast<Index>(frequency / reach * static_cast<double>(last + 1)), last);
    const double latest =
        std::max(arrivals[step].slowest, arrivals[std::min(step + 1, last)].slowest);
    return kSpreadRoom * (latest - layout.delay) + kMarginRoom * margin;
  };
  layout.top = 0.5 / duration_at(0.0);
  layout.poles = RealPoles(data.LowestFeature() / 1.5, 4.0 * layout.top,
                           std::pow(kRealPoleRatio, 1.0 / std::sqrt(effort)));
  for (Index pair = 0; pair < most_pairs; ++pair) {
    const double duration = duration_at(layout.top);
    layout.duration = std::max(layout.duration, duration);
    layout.poles.emplace_back(-kPoleDamping * std::sqrt(effort) / duration, kTwoPi * layout.top);
    if (layout.top > reach) break;
    layout.top += 1.0 / duration;
  }
  return layout;
}

RationalMatrix FitPropagation(const ChannelData& data, const RationalMatrix& admittance,
                              const PoleLayout& layout, Diagnostics& diagnostics) {
  const FitTarget& target = data.Target();
  const double band = target.pulse_band;
  std::vector<double> frequencies;
  AppendFrequencies(-layout.poles.front().real() / (20.0 * kTwoPi), 1.3 * layout.top, 1.3,
                    0.5 / layout.duration, frequencies);
  AppendFrequencies(1.3 * layout.top, 50.0 * layout.top, 1.25, layout.top * 10.0, frequencies);

  const PassivityRule rule(admittance, data, layout.delay);
  const Index size = data.Size();
  const Index samples = std::ssize(frequencies);
  const ComplexMatrix identity = ComplexMatrix::Identity(size, size);
  ComplexMatrix functions(samples, BasisFunctions(layout.poles, band).size());
  ComplexMatrix values(samples, size * size);
  Vector weights = data.Measure(frequencies);
  for (Index sample = 0; sample < samples; ++sample) {
    const double frequency = frequencies[sample];
    functions.row(sample) = BasisFunctions(layout.poles, frequency).transpose();
    ComplexMatrix transfer = ComplexMatrix::Zero(size, size);
    const double kept = std::exp(-std::pow(frequency / layout.cutoff, RollOffFor(target).order));
    if (kept > 1e-9) {
      transfer = kept * data.At(frequency).Transfer(data.Length());
      // Aiming inside the passive set leaves little for the cuts to do.
      transfer *= rule.Shrinkage(frequency, transfer);
    }
    // On an electrically short line it is the small difference from 1 that holds L and C.
    const double emphasis = std::pow(TestSpectrum(frequency, band), kEmphasisPower) +
                            kEmphasisFloor + target.sine_weight * target.SineShare(frequency);
    weights(sample) *= emphasis * std::max(1.0, 0.1 / (transfer - identity).norm());
    values.row(sample) = (std::polar(1.0, kTwoPi * frequency * layout.delay) * transfer - identity)
                             .reshaped()
                             .transpose();
  }
  return EnforcePassivity(rule, layout.poles, layout.duration,
                          FitCoefficients(functions, values, weights, 1.0), diagnostics);
}

}  // namespace sdastrip
