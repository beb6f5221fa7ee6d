// Nodal analysis at all frequencies at once, and a numerical inverse Laplace transform.
#include "models/board/step_peaks.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <utility>

#include "models/analysis/fourier.h"
#include "sda/base/error.h"

namespace sdastrip {
namespace {

using Spectrum = Eigen::ArrayXcd;

// The ramp's corners are rounded by a Gaussian, so that the spectrum can end without ringing. Its
// width is this share of the rise time or, down to a quarter of that, of a shorter circuit's span.
constexpr double kRounding = 1.0 / 32.0;
constexpr double kBandInRoundings = 2.6;

// The period over the time of interest, and how much the damping takes off in one period.
constexpr double kPeriodOverWindow = 1.4;
constexpr double kDampingPerPeriod = 3.5;

// A symmetric matrix of admittances. With damping every pivot has a positive real part, so the
// order of elimination is free.
class NodalMatrix {
 public:
  NodalMatrix(std::size_t nodes, Index frequencies) : rows_(nodes), frequencies_(frequencies) {}

  Spectrum& At(int row, int column) {
    const auto [entry, is_new] = rows_[row].emplace(column, entries_.size());
    if (is_new) {
      rows_[column].emplace(row, entries_.size());
      entries_.emplace_back(Spectrum::Zero(frequencies_));
    }
    return entries_[entry->second];
  }

  // Adds it at (row, column) and at (column, row).
  template <class Value>
  void AddBoth(int row, int column, double factor, const Value& value) {
    At(row, column) += (row == column ? 2.0 * factor : factor) * value;
  }

  // Leaves minus the impedances between these nodes in their places.
  void Invert(const std::set<int>& kept) {
    std::set<std::pair<std::size_t, int>> by_degree;
    for (int node = 0; node < std::ssize(rows_); ++node) {
      if (!kept.contains(node)) by_degree.emplace(rows_[node].size(), node);
    }
    while (!by_degree.empty()) {
      const auto [degree, node] = by_degree.extract(by_degree.begin()).value();
      if (degree < rows_[node].size()) {
        by_degree.emplace(rows_[node].size(), node);
        continue;
      }
      Pivot(node);
      for (const auto& [other, entry] : std::exchange(rows_[node], {})) {
        entries_[entry].resize(0);
        if (other == node) continue;
        const bool is_waiting = by_degree.erase({rows_[other].size(), other}) > 0;
        rows_[other].erase(node);
        if (is_waiting) by_degree.emplace(rows_[other].size(), other);
      }
    }
    for (const int node : kept) Pivot(node);
  }

 private:
  // One step of Gauss and Jordan.
  void Pivot(int node) {
    Spectrum& pivot = At(node, node);
    pivot = -pivot.conjugate() / pivot.abs2();
    for (const auto& [row, entry] : rows_[node]) {
      if (row == node) continue;
      scaled_ = entries_[entry] * pivot;
      for (auto column = rows_[node].find(row); column != rows_[node].end(); ++column) {
        if (column->first != node) At(row, column->first) += scaled_ * entries_[column->second];
      }
      entries_[entry] = -scaled_;
    }
  }

  std::vector<std::map<int, std::size_t>> rows_;
  std::deque<Spectrum> entries_;
  Index frequencies_;
  Spectrum scaled_;
};

struct LaplaceGrid {
  Spectrum points;
  Spectrum direct;      // 1 / s.
  Spectrum skin;        // (1 + j) sqrt(f) / s.
  Spectrum dielectric;  // Djordjevic and Sarkar's loss function, between its corners.
};

// For real parts above zero. It is several times as fast as the library's.
Spectrum RootOf(const Spectrum& values) {
  const Eigen::ArrayXd real = ((values.abs2().sqrt() + values.real()) / 2.0).sqrt();
  Spectrum roots(values.size());
  roots.real() = real;
  roots.imag() = values.imag() / (2.0 * real);
  return roots;
}

// The series impedance and the shunt admittance of a mode, over those without loss or dispersion.
// Its currents are scaled to an inductance of 1.
std::array<Spectrum, 2> FactorsOf(const LineValues& values, const Vector& currents, double delay,
                                  const LaplaceGrid& grid) {
  constexpr double kLeastContrast = 1e-3;
  const double laminate = values.laminate.permittivity;
  const double effective = Square(kLightSpeed * delay);
  // The share of the field's energy that lies in the laminate.
  const double filling = std::clamp(
      (1.0 - 1.0 / effective) / std::max(1.0 - 1.0 / laminate, kLeastContrast), 0.0, 1.0);
  // Getsinger 1973: the field draws into the laminate as the mode's width in the plane nears a
  // wavelength. The wave slows, and its impedance stays. The widths of two strips add by the root
  // of their coupling, which was fitted to LineSolver.
  constexpr double kGetsinger = 1.2;
  const Vector own = values.inductance.diagonal().cwiseSqrt();
  const Matrix nearness =
      values.inductance.cwiseQuotient(own * own.transpose()).cwiseAbs().cwiseSqrt();
  const Vector spread = values.plane_weights.cwiseProduct(currents);
  const double width = kMu0 * spread.dot(nearness.lazyProduct(spread));
  const Eigen::ArrayXd drawn = kGetsinger * (width * delay / kPi * grid.points.imag()).square();
  const Eigen::ArrayXd slowing =
      (1.0 + std::max(laminate / effective - 1.0, 0.0) * drawn / (1.0 + drawn)).sqrt();
  return {slowing + values.dc_resistances.dot(currents.cwiseAbs2()) * grid.direct +
              currents.dot(values.skin_resistance.lazyProduct(currents)) * grid.skin,
          slowing + filling * values.laminate.loss_tangent * grid.dielectric};
}

void AddLine(const CircuitLine& line, const Stretch& stretch, const LaplaceGrid& grid,
             NodalMatrix& matrix) {
  const LineValues& values = stretch.values;
  // Modes of one speed differ by the metal's own inductance, here at about the edge's own
  // frequency.
  const Matrix reluctance = Inverse(
      Matrix(values.inductance + grid.skin(grid.skin.size() / 8).real() * values.skin_resistance));
  const std::optional<Eigensystem<double>> modes =
      DefiniteEigensystem(values.capacitance, reluctance);
  if (!modes) throw ComputationError("a stretch has no positive inductance");
  for (Index mode = 0; mode < modes->values.size(); ++mode) {
    Vector currents = reluctance.lazyProduct(modes->vectors.col(mode));
    const double external = currents.dot(values.inductance.lazyProduct(currents));
    currents /= std::sqrt(external);
    const double delay = std::sqrt(modes->values(mode) * external);
    const auto [series, shunt] = FactorsOf(values, currents, delay, grid);
    const Spectrum slowing = RootOf(series * shunt);
    const Spectrum admittance = slowing * series.conjugate() / series.abs2();
    const Spectrum transfer =
        (-stretch.Length() * delay * slowing * grid.points).unaryExpr([](const Complex& power) {
          return std::polar(std::exp(power.real()), power.imag());
        });
    const Spectrum rest = 1.0 - transfer * transfer;
    const Spectrum scale = admittance * rest.conjugate() * (delay / rest.abs2());
    const Spectrum own = scale * (2.0 - rest);
    const Spectrum through = scale * transfer;
    for (Index row = 0; row < currents.size(); ++row) {
      for (Index column = 0; column < currents.size(); ++column) {
        const double weight = currents(row) * currents(column);
        matrix.AddBoth(line.nodes[0][row], line.nodes[1][column], -2.0 * weight, through);
        for (const std::vector<int>& end : line.nodes) {
          if (column <= row)
            matrix.AddBoth(end[row], end[column], column == row ? weight / 2.0 : weight, own);
        }
      }
    }
  }
}

}  // namespace

Matrix StepPeaks(const BoardCircuit& circuit, const std::vector<Stretch>& stretches,
                 const std::vector<MatchedPort>& sources, const std::vector<MatchedPort>& observers,
                 double rise, double span) {
  const double rounding = kRounding * std::clamp(span, rise / 4.0, rise);
  const double lead = 4.0 * rounding;
  const double period = kPeriodOverWindow * (span + 1.5 * rise);
  const double damping = kDampingPerPeriod / period;
  const Index count = static_cast<Index>(kBandInRoundings / rounding * period / kTwoPi) + 1;
  LaplaceGrid grid{damping +
                   kJ * kTwoPi / period *
                       Eigen::ArrayXd::LinSpaced(count, 0.0, static_cast<double>(count - 1))};
  grid.direct = grid.points.inverse();
  grid.skin = RootOf(grid.points / kPi) * grid.direct;
  grid.dielectric = 2.0 / kPi * (kTwoPi * kUsualFrequency * grid.direct).log();

  NodalMatrix matrix(circuit.capacitances.size(), count);
  for (const CircuitLine& line : circuit.lines)
    AddLine(line, stretches[line.stretch], grid, matrix);
  for (const auto& [nodes, inductance, what] : circuit.inductors) {
    matrix.AddBoth(nodes[0], nodes[1], -1.0 / inductance, grid.direct);
    for (const int node : nodes) matrix.AddBoth(node, node, 0.5 / inductance, grid.direct);
  }
  // A node with nothing on it must still have a pivot.
  constexpr double kLeastCapacitance = 1e-21;
  for (int node = 0; node < std::ssize(circuit.capacitances); ++node)
    matrix.At(node, node) += (circuit.capacitances[node] + kLeastCapacitance) * grid.points;
  std::set<int> ports;
  for (const std::vector<MatchedPort>* const group : {&sources, &observers}) {
    for (const auto& [node, resistance] : *group) {
      matrix.At(node, node) += 1.0 / resistance;
      ports.insert(node);
    }
  }
  matrix.Invert(ports);

  const Spectrum ramp = (1.0 - (-rise * grid.points).exp()) * grid.direct.square() / rise *
                        ((rounding * grid.points).square() / 2.0 - lead * grid.points).exp();
  const Index samples = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(3 * count)));
  const Index watched = static_cast<Index>(static_cast<double>(samples) / kPeriodOverWindow);
  const Eigen::ArrayXd growth =
      Eigen::ArrayXd::LinSpaced(samples + 1, 0.0, kDampingPerPeriod).head(watched).exp() / period;
  Matrix peaks(sources.size(), observers.size());
  for (Index source = 0; source < peaks.rows(); ++source) {
    for (Index observer = 0; observer < peaks.cols(); ++observer) {
      ComplexVector spectrum = ComplexVector::Zero(samples / 2 + 1);
      spectrum.head(count) = ramp * matrix.At(sources[source].node, observers[observer].node);
      Vector signal(samples);
      BackwardTransform(spectrum, signal);
      peaks(source, observer) = (signal.head(watched).array() * growth).abs().maxCoeff();
    }
  }
  return peaks;
}

}  // namespace sdastrip
