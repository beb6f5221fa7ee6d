#include "models/fit/passive_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "models/fit/admittance_fit.h"
#include "models/fit/band_choice.h"
#include "models/fit/channels.h"
#include "models/fit/propagation_fit.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/parallel.h"

namespace sdastrip {
namespace {

// Of the best error so far: more poles must reach the first to be tried again, and the second to be
// kept.
constexpr double kStalledShare = 0.7;
constexpr double kWorthwhileShare = 0.9;

// See LayOutPoles.
constexpr std::array kEfforts{1.0, 1.5, 2.2};

HalfLine HalfOf(const ChannelModel& model, const ComplexMatrix& admittance,
                const ComplexMatrix& transfer, double frequency, double sign) {
  HalfLine half = MakeHalfLine(admittance, transfer, sign);
  half.current += half.voltage.lazyProduct(model.end_impedance.At(frequency));
  if (model.end_admittance)
    half.voltage += half.current.lazyProduct(model.end_admittance->At(frequency));
  return half;
}

std::pair<HalfLine, HalfLine> HalvesOf(const ChannelModel& model, double frequency) {
  const ComplexMatrix admittance = model.admittance.At(frequency);
  const ComplexMatrix transfer =
      std::polar(1.0, -kTwoPi * frequency * model.delay) * model.propagation.At(frequency);
  return {HalfOf(model, admittance, transfer, frequency, 1.0),
          HalfOf(model, admittance, transfer, frequency, -1.0)};
}

// The largest error of a port voltage, which is half the source's times S, for Gaussians of 1 V.
double PulseError(const ChannelModel& model, const LineTable& table, double length, double band) {
  constexpr int kPeriod = 90;  // In units of 1 / band.
  std::vector<double> frequencies;
  AppendFrequencies(band * 1e-5, 0.8 * band, 1.5, band / kPeriod, frequencies);
  const Index samples = std::ssize(frequencies);
  ComplexMatrix errors(samples, 2 * Square(table.Conductors()));
  for (Index index = 0; index < samples; ++index) {
    const double frequency = frequencies[index];
    const auto [alike, opposite] = HalvesOf(model, frequency);
    const Blocks<Complex> fitted = Scattering(alike, opposite, 1.0);
    const Blocks<Complex> exact = Scattering(table.At(frequency), length, frequency, 1.0);
    errors.row(index) << (fitted.same_end - exact.same_end).reshaped().transpose(),
        std::polar(1.0, kTwoPi * frequency * model.delay) *
            (fitted.other_end - exact.other_end).reshaped().transpose();
  }
  if (!errors.allFinite()) return std::numeric_limits<double>::infinity();
  const Vector widths = SampleMeasure(frequencies, band, 0.0).cwiseAbs2();
  const auto spectrum = [&](double share) -> Vector {
    Vector weights = widths;
    for (Index index = 0; index < samples; ++index)
      weights(index) *= TestSpectrum(frequencies[index], share * band);
    return 0.5 * weights / weights.sum();
  };
  // Slow pulses are bounded through the magnitudes; fast ones are followed through a period.
  double largest = 0.0;
  const Vector magnitudes = errors.cwiseAbs2().rowwise().maxCoeff().cwiseSqrt();
  for (const double share : {0.03, 0.01, 1e-3})
    largest = std::max(largest, spectrum(share).dot(magnitudes));
  for (const double share : {1.0, 0.3, 0.1}) {
    const double step = 0.3 / (share * band);
    const ComplexVector angles =
        (kJ * kTwoPi) * Eigen::Map<const Vector>(frequencies.data(), samples);
    const ComplexVector turns = (angles * step).array().exp();
    ComplexVector phasors =
        (angles * (-0.25 * kPeriod / band)).array().exp() * spectrum(share).array();
    for (int instant = 0; instant * step * band < kPeriod;
         ++instant, phasors.array() *= turns.array()) {
      for (const auto& entry : errors.colwise())
        largest = std::max(largest, std::abs(entry.cwiseProduct(phasors).sum().real()));
    }
  }
  return largest;
}

// Resistance and conductance that act together are not the same at the ends as along the line. That
// shows around the corner below which they are moved there, mostly far below any pulse. Higher up,
// the pulses tell.
double SettlingError(const ChannelModel& model, const LineTable& table, double length,
                     double band) {
  if (!model.end_admittance) return 0.0;
  double largest = 0.0;
  for (const double share : {0.0, 0.3, 1.0, 3.0}) {
    const double frequency =
        std::min(share * std::abs(model.end_admittance->poles.front()) / kTwoPi, 0.01 * band);
    const auto [alike, opposite] = HalvesOf(model, frequency);
    const ComplexMatrix error = FullMatrix(Scattering(alike, opposite, 1.0)) -
                                FullMatrix(Scattering(table.At(frequency), length, frequency, 1.0));
    largest = std::max(largest, 0.5 * error.cwiseAbs().maxCoeff());
  }
  return largest;
}

struct FittedChannel {
  ChannelModel model;
  double error = 0.0;
  Diagnostics diagnostics;
};

FittedChannel FitChannel(const Channel& channel, double length, double band, double tolerance) {
  const ChannelData data(channel.table, length, band, tolerance);
  ChannelModel model{.currents = channel.currents,
                     .end_impedance = data.EndImpedance(),
                     .end_admittance = data.EndAdmittance()};
  if (IsPureDelay(channel)) {
    model.admittance.at_dc = model.propagation.at_dc = Matrix::Ones(1, 1);
    model.delay = data.TransitTime();
    return {model, 0.0};
  }
  Diagnostics of_admittance;
  model.admittance = FitAdmittance(data, of_admittance);
  FittedChannel best{model, std::numeric_limits<double>::infinity()};
  // More poles help only until the part of the data that is not causal is all that is left.
  for (const double effort : kEfforts) {
    const PoleLayout layout = LayOutPoles(data, effort, 2 * kMostPairs);
    Diagnostics diagnostics = of_admittance;
    model.propagation = FitPropagation(data, model.admittance, layout, diagnostics);
    model.delay = layout.delay;
    model.spread = layout.duration;
    const double error = std::max(PulseError(model, channel.table, length, band),
                                  SettlingError(model, channel.table, length, band));
    const bool stalled = error > kStalledShare * best.error;
    if (error < kWorthwhileShare * best.error) best = {model, error, diagnostics};
    if (error <= tolerance || stalled) break;
  }
  if (!std::isfinite(best.error)) throw ComputationError("the transient fit failed");
  return best;
}

PassiveFit FitInBand(const LineTable& table, double length, const FitOptions& options,
                     int threads) {
  const DcNetwork at_dc = DcNetworkOf(table.dc_resistance, table.leakage, length);
  PassiveFit fit{
      .dc_conductance = at_dc.Conductance(), .dc_leakage = at_dc.leakage, .band = options.band};
  const std::vector<Channel> channels = SplitIntoChannels(table, length, fit.band);
  std::vector<FittedChannel> fitted(channels.size());
  ParallelFor(std::ssize(channels), threads, [&](Index index) {
    fitted[index] = FitChannel(channels[index], length, fit.band, options.tolerance);
  });
  for (FittedChannel& channel : fitted) {
    fit.error = std::max(fit.error, channel.error);
    fit.channels.push_back(std::move(channel.model));
    Append(channel.diagnostics, fit.diagnostics);
  }
  if (fit.error > options.tolerance) {
    fit.diagnostics.push_back(
        {Code::kFitMissed,
         Format("the fit's error {:.2g} misses tol = {:.2g} at fmax = {}; slower signals fare "
                "better, and a lower fmax lowers it",
                fit.error, options.tolerance, Engineering(fit.band, "Hz"))});
  }
  if (std::all_of(channels.begin(), channels.end(), IsPureDelay))
    fit.band = std::numeric_limits<double>::infinity();
  return fit;
}

}  // namespace

// An impedance that drifts with frequency is not causal, and costs more the wider the band.
PassiveFit FitLine(const LineTable& table, double length, const FitOptions& options, int threads) {
  double band = ChooseBand(table, length, options);
  if (const std::optional<double> wider =
          options.band > 0.0 ? std::nullopt : WiderBand(table, length, band, options.tolerance)) {
    PassiveFit fit = FitInBand(table, length, {*wider, options.tolerance}, threads);
    if (fit.error <= options.tolerance) return fit;
  }
  for (;;) {
    PassiveFit fit = FitInBand(table, length, {band, options.tolerance}, threads);
    const std::optional<double> narrower = NarrowerBand(band);
    if (options.band > 0.0 || fit.error <= options.tolerance || !narrower) return fit;
    band = *narrower;
  }
}

Blocks<Complex> Scattering(const PassiveFit& fit, double frequency, double reference) {
  const Index count = fit.dc_conductance.rows();
  Matrix currents(count, count);
  const ComplexMatrix zero = ComplexMatrix::Zero(count, count);
  HalfLine alike{zero, zero};
  HalfLine opposite{zero, zero};
  Index first = 0;
  for (const ChannelModel& channel : fit.channels) {
    const Index size = channel.currents.cols();
    currents.middleCols(first, size) = channel.currents;
    const auto [own_alike, own_opposite] = HalvesOf(channel, frequency);
    for (const auto& [whole, own] :
         {std::pair(&alike, &own_alike), std::pair(&opposite, &own_opposite)}) {
      whole->current.block(first, first, size, size) = own->current;
      whole->voltage.middleRows(first, size) =
          own->voltage.lazyProduct(channel.currents.transpose());
    }
    first += size;
  }
  for (HalfLine* half : {&alike, &opposite})
    half->current = half->current.lazyProduct(Inverse(currents)).eval();
  return Scattering(alike, opposite, reference);
}

std::string DescribeFit(const PassiveFit& fit) {
  if (!std::isfinite(fit.band)) return "no loss or dispersion: a pure delay, exact in any band";
  Index order = 0;
  for (const ChannelModel& channel : fit.channels)
    order += channel.admittance.Order() + channel.propagation.Order();
  return Format("band fmax = {}, {} poles, fit error {:.2g} for pulses of {} half width or more",
                Engineering(fit.band, "Hz"), order, fit.error, Engineering(1.0 / fit.band, "s"));
}

}  // namespace sdastrip
