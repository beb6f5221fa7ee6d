#include "models/fit/channels.h"

#include <algorithm>
#include <numeric>

#include "models/fit/channel_data.h"
#include "sda/base/error.h"
#include "sda/line_solver.h"

namespace sdastrip {
namespace {

// A hundredth of the fit's usual tolerance.
constexpr double kNegligibleCoupling = 1e-5;

// A coupling resistance also shows at DC, between ends far below the line's impedance.
constexpr double kResistanceWeight = 1e4;

// `voltages` is the dual basis: voltages^T currents is the identity.
LineTable Transformed(const LineTable& table, const Matrix& currents, const Matrix& voltages) {
  LineTable result;
  result.frequencies = table.frequencies;
  result.is_resolved = table.is_resolved;
  result.dc_resistance = Congruence(table.dc_resistance, currents);
  if (table.leakage.size() > 0) result.leakage = Congruence(table.leakage, voltages);
  for (Index index = 0; index < std::ssize(table.frequencies); ++index) {
    result.inductances.push_back(Congruence(table.inductances[index], currents));
    result.capacitances.push_back(Congruence(table.capacitances[index], voltages));
  }
  return result;
}

// The lossless modes' currents, scaled to unit impedance.
Matrix ModalBasis(const Matrix& inductance, const Matrix& capacitance) {
  const std::optional<Eigensystem<double>> modes =
      DefiniteEigensystem(inductance, Inverse(capacitance));
  if (!modes || modes->values.minCoeff() <= 0.0)
    throw ComputationError("the line's L or C is not positive definite");
  return modes->vectors * modes->values.array().pow(-0.25).matrix().asDiagonal();
}

// Labels the modes so that those which couple share a label.
std::vector<Index> CoupledGroups(const LineTable& modal, double length, double band) {
  Matrix coupling = modal.dc_resistance.cwiseAbs() * (kResistanceWeight * length);
  if (modal.leakage.size() > 0) coupling += modal.leakage.cwiseAbs() * (kResistanceWeight * length);
  for (Index index = 0;
       index < std::ssize(modal.frequencies) && modal.frequencies[index] < 2.0 * band; ++index) {
    const double slowness = std::abs(modal.capacitances[index](0, 0));
    const double reach = kTwoPi * modal.frequencies[index] * length + 1.0 / slowness;
    coupling = coupling.cwiseMax(
        reach *
        (modal.inductances[index].cwiseAbs2() + modal.capacitances[index].cwiseAbs2()).cwiseSqrt());
  }
  std::vector<Index> groups(modal.Conductors());
  std::iota(groups.begin(), groups.end(), 0);
  for (Index row = 0; row < coupling.rows(); ++row) {
    for (Index column = 0; column < row; ++column) {
      const Index merged = groups[row];
      const Index kept = groups[column];
      if (coupling(row, column) > kNegligibleCoupling)
        std::replace(groups.begin(), groups.end(), merged, kept);
    }
  }
  return groups;
}

}  // namespace

std::vector<Channel> SplitIntoChannels(const LineTable& table, double length, double band) {
  const LineConstants reference = table.At(band / kBandOverReference);
  // A stored table might be symmetric at some frequencies only.
  std::vector<Matrix> subspaces = MirrorSubspaces(reference);
  if (MirrorSubspaces(table.At(band)).size() == 1) subspaces = MirrorSubspaces(table.At(band));
  std::vector<Channel> channels;
  for (const Matrix& subspace : subspaces) {
    const Matrix modes = ModalBasis(Congruence(Matrix(reference.inductance.real()), subspace),
                                    Congruence(Matrix(reference.capacitance.real()), subspace));
    const Matrix currents = subspace.lazyProduct(modes);
    const Matrix voltages = subspace.lazyProduct(Inverse(modes).transpose());
    const std::vector<Index> groups =
        CoupledGroups(Transformed(table, currents, voltages), length, band);
    for (Index group = 0; group < std::ssize(groups); ++group) {
      std::vector<Index> members;
      for (Index mode = 0; mode < std::ssize(groups); ++mode) {
        if (groups[mode] == group) members.push_back(mode);
      }
      if (members.empty()) continue;
      const Matrix own = currents(Eigen::all, members);
      const Matrix dual = voltages(Eigen::all, members);
      channels.push_back({own, dual, std::make_shared<LineTable>(Transformed(table, own, dual)),
                          table.IsSlotline()});
    }
  }
  return channels;
}

bool IsPureDelay(const Channel& channel) {
  const LineTable& table = *channel.table;
  if (table.Conductors() > 1 || !table.dc_resistance.isZero(0.0) || !table.leakage.isZero(0.0))
    return false;
  const double slowness = table.inductances.front()(0, 0).real();
  const auto constant = [&](const ComplexMatrix& value) {
    return std::abs(value(0, 0) - slowness) < 1e-9 * slowness;
  };
  return std::all_of(table.inductances.begin(), table.inductances.end(), constant) &&
         std::all_of(table.capacitances.begin(), table.capacitances.end(), constant);
}

}  // namespace sdastrip
