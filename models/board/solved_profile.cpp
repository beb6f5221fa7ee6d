#include "models/board/solved_profile.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"
#include "sda/line_solver.h"

namespace sdastrip {
namespace {

// Of a positive definite matrix.
Matrix SymmetricRoot(const Matrix& matrix) {
  if (matrix.size() == 1) return matrix.cwiseSqrt();
  const auto [values, vectors] = SymmetricEigensystem(matrix);
  if (!(values(0) > 0.0)) throw ComputationError("the static field has no positive energy");
  return Congruence(Matrix(values.cwiseSqrt().asDiagonal()), vectors.transpose());
}

}  // namespace

double LineValues::Delay() const { return std::sqrt(inductance(0) * capacitance(0)); }

void Blend(const LineValues& other, double share, LineValues& mean) {
  const auto blend = [share](const auto& from, auto& to) { to += share * (from - to); };
  blend(other.inductance, mean.inductance);
  blend(other.capacitance, mean.capacitance);
  blend(other.skin_resistance, mean.skin_resistance);
  blend(other.dc_resistances, mean.dc_resistances);
  blend(other.plane_weights, mean.plane_weights);
  blend(other.laminate.permittivity, mean.laminate.permittivity);
  blend(other.laminate.loss_tangent, mean.laminate.loss_tangent);
}

// With C in Maxwell form, dL/L - dC/C goes backward and saturates, and dL/L + dC/C goes forward.
double Difference(const LineValues& first, const LineValues& second, double delay_in_rises,
                  bool with_delays, double coupling_weight) {
  double difference = 0.0;
  for (Index row = 0; row < first.inductance.rows(); ++row) {
    for (Index column = 0; column <= row; ++column) {
      const auto change = [&](const Matrix& from, const Matrix& to) {
        return (row == column ? 1.0 : coupling_weight) * (to(row, column) - from(row, column)) /
               std::sqrt(from(row, row) * from(column, column));
      };
      const double series = change(first.inductance, second.inductance);
      const double shunt = change(first.capacitance, second.capacitance);
      difference = std::max({difference,
                             std::abs(series - shunt) / 4.0 * std::min(1.0, 2.0 * delay_in_rises),
                             with_delays ? std::abs(series + shunt) / 2.0 * delay_in_rises : 0.0});
    }
  }
  return difference;
}

SolvedProfile::SolvedProfile(const Profile& profile, const BoardStack& stack) {
  const StaticEstimate line = stack.Estimate(profile);
  // Zc C Zc = L.
  const Matrix root = SymmetricRoot(line.capacitance);
  const Matrix impedances =
      Congruence(SymmetricRoot(Congruence(line.inductance, root)), Inverse(root));
  scales_ = impedances.diagonal().cwiseSqrt();
  const Matrix outer = scales_ * scales_.transpose();
  impedances_ = impedances.cwiseQuotient(outer);
  delays_ = Congruence(Matrix(line.capacitance.cwiseProduct(outer)), SymmetricRoot(impedances_));
  skin_resistance_ = std::sqrt(kPi * kMu0 * kCopperResistivity) * line.resistance;
  dc_resistances_ = plane_weights_ = line.plane_shares;
  laminate_ = stack.LaminateWithin(profile.planes);
  Index signal = 0;
  for (const ProfileStrip& strip : profile.Signals()) {
    const double thickness = std::max(stack.DepthOf(strip.layer).Size(), kSamePlace);
    dc_resistances_(signal) = kCopperResistivity / (strip.width * thickness);
    const double height = std::min(stack.Between(strip.layer, profile.planes[0]),
                                   stack.Between(strip.layer, profile.planes[1]));
    plane_weights_(signal++) *= profile.HasPlane() ? std::sqrt(height) : 0.0;
  }
}

double SolvedProfile::Impedance(int signal, int other) const {
  return impedances_(signal, other) * scales_(signal) * scales_(other);
}

LineValues SolvedProfile::ValuesOf(const std::vector<int>& signals) const {
  // A matched load on each of the others, one at a time.
  Matrix loaded = impedances_;
  for (int other = 0; other < loaded.rows(); ++other) {
    if (std::ranges::count(signals, other) > 0) continue;
    const Vector column = loaded.col(other);
    loaded.noalias() -= column * column.transpose() / (column(other) + 1.0);
  }
  const Matrix root = SymmetricRoot(loaded(signals, signals));
  const Matrix delays = delays_(signals, signals);
  const Vector scales = scales_(signals);
  const Matrix outer = scales * scales.transpose();
  return {Congruence(delays, root).cwiseProduct(outer),
          Congruence(delays, Inverse(root)).cwiseQuotient(outer),
          skin_resistance_(signals, signals),
          dc_resistances_(signals),
          plane_weights_(signals),
          laminate_};
}

}  // namespace sdastrip
