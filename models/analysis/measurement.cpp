#include "models/analysis/measurement.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "models/table/network.h"
#include "sda/base/error.h"
#include "sda/base/format.h"

namespace sdastrip {
namespace {

constexpr std::size_t kFewestPoints = 8;

// With two lengths each end has these unknowns, all about their effect at the top of the band: a
// shunt C, a series L, and the delay, mismatch and loss of a short line. With one length its delay
// cannot be told from the line's, so it has only one: an L if positive, and a C if negative.
enum EndUnknown : Index { kShunt, kSeries, kDelay, kMismatch, kLoss, kEndUnknowns };

// Residuals beyond this count by their size and not its square, as glitches should.
constexpr double kSoftening = 0.02;

// From the waves at the far ports to those at the near ones.
ComplexMatrix ChainOf(const ComplexMatrix& scattering) {
  const Index size = scattering.rows() / 2;
  const ComplexMatrix back = Inverse(ComplexMatrix(scattering.bottomLeftCorner(size, size)));
  const ComplexMatrix near = scattering.topLeftCorner(size, size).lazyProduct(back);
  const ComplexMatrix far = scattering.bottomRightCorner(size, size);
  ComplexMatrix chain(2 * size, 2 * size);
  chain << scattering.topRightCorner(size, size) - near.lazyProduct(far), near,
      -back.lazyProduct(far), back;
  return chain;
}

// The reflections towards the instrument and towards the line, and the transmission.
std::array<Complex, 3> EndScattering(const Vector& own, double share_of_band) {
  const bool is_whole = own.size() == kEndUnknowns;
  const Complex shunt = kJ * share_of_band * (is_whole ? own(kShunt) : std::max(-own(0), 0.0));
  const Complex series = kJ * share_of_band * (is_whole ? own(kSeries) : std::max(own(0), 0.0));
  Eigen::Matrix2cd chain;
  chain << 1.0 + series * shunt, series, shunt, 1.0;
  if (is_whole) {
    const Complex transfer = std::exp(kJ * share_of_band * own(kDelay) +
                                      Complex(0.1, 0.1) * std::sqrt(share_of_band) * own(kLoss));
    const double impedance = std::exp(own(kMismatch));
    const Complex cosine = (transfer + 1.0 / transfer) / 2.0;
    const Complex sine = transfer - cosine;
    Eigen::Matrix2cd line;
    line << cosine, sine * impedance, sine / impedance, cosine;
    chain = (line * chain).eval();
  }
  const Complex cross = chain(0, 1) - chain(1, 0);
  const Complex along = chain(0, 0) - chain(1, 1);
  return {(cross + along) / chain.sum(), (cross - along) / chain.sum(), 2.0 / chain.sum()};
}

}  // namespace

std::vector<Index> ThroughPorts(const Touchstone& data) {
  const Index ports = data.matrices.front().rows();
  if (ports % 2 != 0)
    throw InputError(Format("it has {} ports, and a line has an even number", ports));
  Matrix strengths = Matrix::Zero(ports, ports);
  for (std::size_t point = 0; point < std::min<std::size_t>(3, data.matrices.size()); ++point)
    strengths += data.matrices[point].cwiseAbs() + data.matrices[point].cwiseAbs().transpose();
  strengths.diagonal().setConstant(-1.0);
  std::set<std::pair<Index, Index>> pairs;
  while (2 * std::ssize(pairs) < ports) {
    Index first = 0;
    Index second = 0;
    strengths.maxCoeff(&first, &second);
    pairs.insert(std::minmax(first, second));
    for (const Index port : {first, second}) {
      strengths.row(port).setConstant(-1.0);
      strengths.col(port).setConstant(-1.0);
    }
  }
  std::vector<Index> order(ports);
  Index strip = 0;
  for (const auto& [near, far] : pairs) {
    order[ports / 2 + strip] = far;
    order[strip++] = near;
  }
  return order;
}

Measurement::Measurement(std::vector<MeasuredLength> lengths, const std::vector<Index>& ports) {
  constexpr double kSameFrequency = 1e-6;
  std::ranges::sort(lengths, {}, &MeasuredLength::length);
  for (const auto& [data, length] : lengths) {
    lengths_.push_back(length);
    if (data.references.size() != ports.size())
      throw InputError(Format("the files have {} and {} ports; they must be of one line",
                              ports.size(), data.references.size()));
  }
  span_ = HasTwoLengths() ? lengths_.back() - lengths_.front() : lengths_.front();
  if (span_ < 0.01 * Longest())
    throw InputError("--length: the two lengths must differ by 1 % or more");
  for (const double frequency : lengths.front().data.frequencies) {
    Point point{frequency};
    for (const auto& [data, length] : lengths) {
      const auto same =
          std::ranges::lower_bound(data.frequencies, (1.0 - kSameFrequency) * frequency);
      if (same != data.frequencies.end() && *same <= (1.0 + kSameFrequency) * frequency)
        point.matrices.emplace_back(data.matrices[same - data.frequencies.begin()](ports, ports));
    }
    if (frequency == 0.0 || point.matrices.size() < lengths.size()) continue;
    const Index size = std::ssize(ports) / 2;
    const ComplexMatrix longest = ChainOf(point.matrices.back());
    const ComplexMatrix ratio =
        HasTwoLengths() ? longest.lazyProduct(Inverse(ChainOf(point.matrices.front()))).eval()
                        : longest;
    if (!ratio.allFinite()) continue;
    point.exponents = GeneralEigensystem(ratio).values.array().log();
    point.transmission = std::min(
        1.0, std::sqrt(static_cast<double>(size)) / longest.bottomRightCorner(size, size).norm());
    if (point.exponents.allFinite()) points_.push_back(std::move(point));
  }
  if (points_.size() < kFewestPoints) {
    throw InputError(
        Format("the data is too sparse: it has {} frequencies above 0 Hz at which the line "
               "transmits{}, and {} are needed",
               points_.size(), HasTwoLengths() ? " in both files" : "", kFewestPoints));
  }
  GuessDelays();
}

// From the steps of the through phase, in the lowest part of the band that turns it a few times.
void Measurement::GuessDelays() {
  constexpr double kWidestStep = 0.4;  // In turns.
  constexpr double kEnoughTurns = 1.5;
  const Index size = Conductors();
  std::vector<double> delays;
  for (std::size_t length = 0; length < lengths_.size(); ++length) {
    const auto through = [&](std::size_t point) {
      return points_[point].matrices[length].bottomLeftCorner(size, size);
    };
    const double light = lengths_[length] / kLightSpeed;
    double turns = 0.0;
    std::size_t last = 0;
    while (last + 1 < points_.size() && turns < kEnoughTurns) {
      const double step = points_[last + 1].frequency - points_[last].frequency;
      const double turn =
          -std::arg(through(last + 1).cwiseProduct(through(last).conjugate()).sum()) / kTwoPi;
      if (std::max(std::abs(turn), light * step) > kWidestStep) break;
      turns += turn;
      ++last;
    }
    const double band = points_[last].frequency - Lowest();
    delays.push_back(last > 0 ? turns / band : 0.0);
    // The group delay tells the whole turns, and the phase the rest.
    const double phase = -std::arg(through(last).trace()) / kTwoPi;
    const double whole = std::round(delays.back() * points_[last].frequency - phase);
    if (delays.back() > 0.9 * light) {
      delays.back() = (whole + phase) / points_[last].frequency;
      continue;
    }
    throw InputError(
        Format("the data is too sparse for its delay, or --length is wrong, or it is not a uniform "
               "line: light "
               "takes {} over {}, and the phase must turn more than that, but by under {:g} of a "
               "turn in the step of {}",
               Engineering(light, "s"), Engineering(lengths_[length], "m"), kWidestStep,
               Engineering(points_[1].frequency - Lowest(), "Hz")));
  }
  delay_ = (HasTwoLengths() ? delays.back() - delays.front() : delays.front()) / span_;
  if (delay_ < 0.5 / kLightSpeed)
    throw InputError(
        "the longer line must have the longer delay; give --length in the order of the files");
  ends_ = Vector::Zero(HasTwoLengths() ? 2 * kEndUnknowns : 2);
  if (HasTwoLengths())
    ends_(kDelay) = ends_(kEndUnknowns + kDelay) =
        kPi * Highest() * (delays.back() - delay_ * Longest());
}

std::vector<std::size_t> Measurement::PointsUpTo(double top, Index count) const {
  const double held = static_cast<double>(std::max<std::size_t>(
      kFewestPoints / 2,
      std::ranges::upper_bound(points_, top, {}, &Point::frequency) - points_.begin()));
  // They crowd towards DC, where few points must tell the resistance and the impedance.
  std::set<std::size_t> chosen;
  for (Index index = 0; index <= count; ++index) {
    const double share = static_cast<double>(index) / static_cast<double>(count);
    chosen.insert(static_cast<std::size_t>(std::round((held - 1.0) * share * (0.6 + 0.4 * share))));
  }
  return {chosen.begin(), chosen.end()};
}

// Each mode takes the two measured exponents that are nearest to its own, forward and backward.
ComplexVector Measurement::ExponentErrors(const Point& point, const Waves& waves) const {
  const Index size = Conductors();
  ComplexMatrix errors(2 * size, 2 * size);
  for (Index own = 0; own < 2 * size; ++own) {
    for (Index measured = 0; measured < 2 * size; ++measured) {
      const Complex error = (own < size ? 1.0 : -1.0) * point.exponents(measured) -
                            span_ * waves.propagation(own % size);
      errors(own, measured) = {error.real(),
                               error.imag() - kTwoPi * std::round(error.imag() / kTwoPi)};
    }
  }
  Matrix distances = errors.cwiseAbs2();
  ComplexVector means = ComplexVector::Zero(size);
  for (Index taken = 0; taken < 2 * size; ++taken) {
    Index own = 0;
    Index measured = 0;
    distances.minCoeff(&own, &measured);
    means(own % size) += errors(own, measured) / 2.0;
    distances.row(own).setConstant(HUGE_VAL);
    distances.col(measured).setConstant(HUGE_VAL);
  }
  // By speed, so that a residual stays with its mode when the line changes a little.
  std::vector<Index> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(),
                    [&](Index mode) { return waves.propagation(mode).imag(); });
  return means(order);
}

ComplexMatrix Measurement::ScatteringError(const Point& point, std::size_t length,
                                           const Waves& waves, const Vector& ends) const {
  const Index size = Conductors();
  std::array<ComplexVector, 3> parts;
  parts.fill(ComplexVector(2 * size));
  for (const Index end : {0, 1}) {
    const std::array<Complex, 3> own = EndScattering(
        ends.segment(end * ends.size() / 2, ends.size() / 2), point.frequency / Highest());
    for (std::size_t part = 0; part < parts.size(); ++part)
      parts[part].segment(end * size, size).setConstant(own[part]);
  }
  const auto& [outward, inward, through] = parts;
  const ComplexMatrix line = FullMatrix(Scattering(waves, lengths_[length], kUsualReference));
  const ComplexMatrix echoes = Inverse(
      ComplexMatrix(ComplexMatrix::Identity(2 * size, 2 * size) - inward.asDiagonal() * line));
  ComplexMatrix error = through.asDiagonal() * line.lazyProduct(echoes) * through.asDiagonal() -
                        point.matrices[length];
  error.diagonal() += outward;
  return error;
}

Vector Measurement::Residuals(const LineFunction& line, const Vector& ends,
                              const std::vector<std::size_t>& points) const {
  // Beside the propagation of two lengths; it falls from this share of the band, where real ends
  // part from the model of them.
  constexpr double kWeightOfScattering = 0.3;
  constexpr double kTrustedShare = 0.2;
  // Holds at zero what the data cannot tell.
  constexpr double kWeightOfEnds = 1e-3;
  std::vector<double> residuals;
  const auto add = [&](Complex error, double weight) {
    error *= weight / std::sqrt(std::sqrt(1.0 + std::norm(error) / Square(kSoftening)));
    residuals.insert(residuals.end(), {error.real(), error.imag()});
  };
  for (const std::size_t number : points) {
    const Point& point = points_[number];
    const Waves waves = WavesOf(line(point.frequency), point.frequency);
    double weight = 1.0;
    if (HasTwoLengths()) {
      for (const Complex error : ExponentErrors(point, waves)) add(point.transmission * error, 1.0);
      weight = kWeightOfScattering / (1.0 + Square(point.frequency / (kTrustedShare * Highest())));
    }
    for (std::size_t length = 0; length < lengths_.size(); ++length) {
      const ComplexMatrix error = ScatteringError(point, length, waves, ends);
      for (Index row = 0; row < error.rows(); ++row) {
        for (Index column = 0; column <= row; ++column)
          add((error(row, column) + error(column, row)) / 2.0, weight);
      }
    }
  }
  for (const double change : Vector(ends - ends_)) residuals.push_back(kWeightOfEnds * change);
  return Eigen::Map<const Vector>(residuals.data(), std::ssize(residuals));
}

Misfit Measurement::MisfitOf(const LineFunction& line, const Vector& ends, double top) const {
  Misfit sums;
  double count = 0.0;
  for (const Point& point : points_) {
    if (point.frequency > top) break;
    count += static_cast<double>(Conductors());
    const Waves waves = WavesOf(line(point.frequency), point.frequency);
    for (std::size_t length = 0; length < lengths_.size(); ++length)
      sums.scattering += ScatteringError(point, length, waves, ends).squaredNorm() /
                         static_cast<double>(2 * lengths_.size());
    if (HasTwoLengths())
      sums.propagation += Square(point.transmission) * ExponentErrors(point, waves).squaredNorm();
  }
  return {std::sqrt(sums.scattering / count), std::sqrt(sums.propagation / count)};
}

std::vector<std::pair<double, ComplexVector>> Measurement::Propagation(
    const LineFunction& line) const {
  std::vector<std::pair<double, ComplexVector>> measured;
  for (const Point& point : points_) {
    const Waves waves = WavesOf(line(point.frequency), point.frequency);
    ComplexVector own = waves.propagation;
    std::sort(own.begin(), own.end(),
              [](Complex first, Complex second) { return first.imag() > second.imag(); });
    measured.emplace_back(point.frequency, own + ExponentErrors(point, waves) / span_);
  }
  return measured;
}

}  // namespace sdastrip
