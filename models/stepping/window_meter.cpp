#include "models/stepping/window_meter.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sdastrip {
namespace {

// Each taper then lasts six periods of the lowest doubtful frequency, and spreads a sine by a third
// of it.
constexpr double kPeriodsInWindow = 24.0;

// Beyond this many samples a window is cut shorter than that, though not shorter than the response.
constexpr double kUsualMostSamples = 4096.0;

// What lies above the highest bin is measured by a high-pass. Its peak is the true one for a sine,
// and twice that for a step.
constexpr double kHighPassShare = 0.7;

double RaisedCosine(double share) {
  return 0.5 - 0.5 * std::cos(kPi * std::clamp(share, 0.0, 1.0));
}

}  // namespace

double Window::WeightAt(double time) const {
  const double share = std::min((time - start) / start_taper, (end - time) / end_taper);
  return share >= 1.0 ? 1.0 : RaisedCosine(share);
}

WindowMeter::WindowMeter(WatchedRanges ranges, Index strips)
    : ranges_(std::move(ranges)), strips_(strips), lowest_doubt_(ranges_.band) {
  for (const double onset : ranges_.onsets) lowest_doubt_ = std::min(lowest_doubt_, onset);
  // A very short line passes far more than it was fitted for.
  const double nyquist = 2.0 * std::max(ranges_.range, std::min(ranges_.top, 20.0 * lowest_doubt_));
  duration_ =
      std::max(std::min(kPeriodsInWindow / lowest_doubt_, 0.5 * kUsualMostSamples / nyquist),
               3.0 * ranges_.spread);
  samples_ = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(2.0 * nyquist * duration_)));
  transform_.SetFlag(Eigen::FFT<double>::HalfSpectrum);
}

void WindowMeter::TabulateErrors() {
  const ComplexMatrix zero = ComplexMatrix::Zero(strips_, strips_);
  std::vector<HalfMatrices> errors{{zero, zero}};
  for (Index bin = 1; bin <= samples_ / 2; ++bin)
    errors.push_back(ranges_.error_at(static_cast<double>(bin) / duration_));
  errors_ = std::move(errors);
}

// The changes from sample to sample are transformed, and summed up again in the spectrum.
void WindowMeter::Transform(const Window& window, std::span<const double> times,
                            std::span<const double> waves) {
  const Index width = 2 * strips_;
  const Eigen::Map<const Matrix> given(waves.data(), width, std::ssize(times));
  const double step = duration_ / static_cast<double>(samples_);
  Matrix changes(samples_, width);
  Vector last(width);
  Vector here(width);
  Index left = 0;
  for (Index sample = 0; sample <= samples_; ++sample) {
    const double time = window.end - duration_ + step * static_cast<double>(sample);
    while (left + 2 < std::ssize(times) && times[left + 1] < time) ++left;
    const double share =
        std::clamp((time - times[left]) / (times[left + 1] - times[left]), 0.0, 1.0);
    here = given.col(left) + share * (given.col(left + 1) - given.col(left));
    if (sample > 0) changes.row(sample - 1) = window.WeightAt(time - 0.5 * step) * (here - last);
    last.swap(here);
  }
  spectra_.resize(samples_ / 2 + 1, width);
  for (Index wave = 0; wave < width; ++wave)
    transform_.fwd(spectra_.col(wave).data(), changes.col(wave).data(), samples_);
  spectra_.row(0).setZero();
  const Complex turn = std::polar(1.0, -kTwoPi / static_cast<double>(samples_));
  Complex delay = turn;
  for (Index bin = 1; bin < spectra_.rows(); ++bin, delay *= turn)
    spectra_.row(bin) *= 1.0 / (1.0 - delay);
}

double WindowMeter::PeakAboveNyquist(const Window& window, std::span<const double> times,
                                     std::span<const double> waves) const {
  const Eigen::Map<const Matrix> given(waves.data(), 2 * strips_, std::ssize(times));
  HighPass filter(0.5 * static_cast<double>(samples_) / duration_, 2 * strips_);
  Matrix changes(2 * strips_, 1);
  double peak = 0.0;
  for (Index point = 1; point < std::ssize(times); ++point) {
    const double weight = window.WeightAt(0.5 * (times[point - 1] + times[point]));
    const auto change = weight * (given.col(point) - given.col(point - 1));
    changes << change.head(strips_) + change.tail(strips_),
        change.head(strips_) - change.tail(strips_);
    peak = std::max(peak, filter.Step(times[point] - times[point - 1], changes));
  }
  return kHighPassShare * peak;
}

// The ends have the sum and the difference of the two columns.
double WindowMeter::PeakAtEnds(const ComplexMatrix& spectra) {
  Matrix halves(samples_, 2);
  double peak = 0.0;
  for (Index strip = 0; strip < strips_; ++strip) {
    for (Index column = 0; column < 2; ++column)
      transform_.inv(halves.col(column).data(), spectra.col(column * strips_ + strip).data(),
                     samples_);
    peak = std::max(peak, halves.cwiseAbs().rowwise().sum().maxCoeff());
  }
  return peak;
}

WindowPeaks WindowMeter::Measure(const Window& window, std::span<const double> times,
                                 std::span<const double> waves) {
  if (errors_.empty()) TabulateErrors();
  Transform(window, times, waves);
  const double beyond = PeakAboveNyquist(window, times, waves);
  ComplexMatrix weighted(spectra_.rows(), spectra_.cols());
  for (Index bin = 0; bin < spectra_.rows(); ++bin) {
    weighted.row(bin).head(strips_) =
        spectra_.row(bin).head(strips_).lazyProduct(errors_[bin].alike.transpose());
    weighted.row(bin).tail(strips_) =
        spectra_.row(bin).tail(strips_).lazyProduct(errors_[bin].opposite.transpose());
  }
  const double last_error = std::max(errors_.back().alike.cwiseAbs().maxCoeff(),
                                     errors_.back().opposite.cwiseAbs().maxCoeff());
  WindowPeaks peaks{std::max(PeakAtEnds(weighted), last_error * beyond)};
  for (const double onset : ranges_.onsets) {
    const auto first = static_cast<Index>(
        std::min(std::ceil(onset * duration_), static_cast<double>(spectra_.rows())));
    weighted = spectra_;
    weighted.topRows(first).setZero();
    // An onset far above the highest bin is reached only by a wave that is as much faster.
    const double reach = std::min(1.0, 0.5 * static_cast<double>(samples_) / (onset * duration_));
    peaks.above_onsets.push_back(std::max(PeakAtEnds(weighted), Square(reach) * beyond));
  }
  return peaks;
}

}  // namespace sdastrip
