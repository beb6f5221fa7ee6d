#include "plugin/port_map.h"

#include <numeric>

namespace sdastrip {
namespace {

// In amperes, of the branches' unknowns, which the host takes to 1e-12 of it. Round a loop of
// lines, Sparse's rounding alone drives 1e-10 A. KLU divides each equation by its largest entry, so
// there a large unit would spoil the pivots of the nodes. But in a transient, the rounding of
// capacitors' currents needs the usual tolerance.
double CurrentUnit(const host::Pins& pins, bool is_stepping) {
  if (!pins.UsesKlu()) return 1e3;
  return is_stepping ? 1.0 : 1e-3;
}

// In volts, of their equations. Sparse then takes no impedance under 0.05 ohm for a pivot, whose
// rounding would show beside 100 Gohm. Larger ones are the cheapest pivots of a bus.
constexpr double kVoltageUnit = 50.0;

template <class Values>
auto SpanOf(Values& values) {
  return std::span(values.data(), values.size());
}

template <class ByPin, class Halves>
void ToHalves(const ByPin& by_pin, Halves& halves) {
  const Index strips = halves.rows();
  for (Index strip = 0; strip < strips; ++strip) {
    const typename ByPin::Scalar near = by_pin(strip) - by_pin(strips);
    const typename ByPin::Scalar far = by_pin(strips + 1 + strip) - by_pin(2 * strips + 1);
    halves(strip, 0) = 0.5 * (near + far);
    halves(strip, 1) = 0.5 * (near - far);
  }
}

}  // namespace

PortMap::PortMap(Index strips, bool couples_branches)
    : strips_(strips),
      couples_branches_(couples_branches),
      by_pin_(2 * strips + 2),
      voltages_(strips, 2),
      by_branch_(strips),
      pin_conductance_(2 * strips + 2, 2 * strips + 2) {}

// Spread gives the values in this order.
host::BranchPattern PortMap::Pattern() const {
  const int count = static_cast<int>(strips_);
  std::vector<int> branches(count);
  std::iota(branches.begin(), branches.end(), FarReference() + 1);
  host::BranchPattern pattern{count};
  for (int strip = 0; strip < count; ++strip) {
    const std::vector<int> pins{strip, NearReference(), count + 1 + strip, FarReference()};
    const std::vector<int> own{branches[strip]};
    pattern.blocks.insert(pattern.blocks.end(),
                          {{pins, own}, {own, pins}, {own, couples_branches_ ? branches : own}});
  }
  return pattern;
}

// The pins get the indefinite admittance matrix, in which each end's rows and columns sum to zero.
// It is transposed, because the host takes it row by row. The signs of the branches' equations are
// such that the gmin which the host may add to any diagonal is a resistance there.
template <class Scalar>
void PortMap::Spread(const LineStamp<Scalar>& stamp, double current_unit, MatrixOf<Scalar>& by_pin,
                     std::vector<Scalar>& in_blocks) const {
  const Index size = strips_ + 1;
  for (Index row = 0; row < 2; ++row) {
    for (Index column = 0; column < 2; ++column) {
      auto block = by_pin.block(column * size, row * size, size, size);
      block.topLeftCorner(strips_, strips_) =
          (0.5 * stamp.alike + (row == column ? 1.0 : -1.0) * stamp.across).transpose();
      block.col(strips_).head(strips_) = -block.topLeftCorner(strips_, strips_).rowwise().sum();
      block.row(strips_) = -block.topRows(strips_).colwise().sum();
    }
  }
  in_blocks.clear();
  for (Index strip = 0; strip < strips_; ++strip) {
    for (const double entry : {current_unit, -1.0 / kVoltageUnit})
      in_blocks.insert(in_blocks.end(), {entry, -entry, -entry, entry});
    for (Index other = 0; other < strips_; ++other) {
      if (couples_branches_ || other == strip)
        in_blocks.push_back(current_unit / kVoltageUnit * stamp.impedance(strip, other));
    }
  }
}

template <class Scalar>
void PortMap::AddTie(double conductance, MatrixOf<Scalar>& by_pin) const {
  for (const int row : {NearReference(), FarReference()}) {
    for (const int column : {NearReference(), FarReference()})
      by_pin(row, column) += row == column ? conductance : -conductance;
  }
}

const Matrix& PortMap::Voltages(const host::Pins& pins) {
  pins.ReadVoltages(SpanOf(by_pin_));
  ToHalves(by_pin_, voltages_);
  return voltages_;
}

const Matrix& PortMap::InitialVoltages(const host::Pins& pins) {
  pins.ReadInitialVoltages(SpanOf(by_pin_));
  ToHalves(by_pin_, voltages_);
  return voltages_;
}

const Vector& PortMap::BranchCurrents(const host::Pins& pins) {
  pins.ReadBranchCurrents(SpanOf(by_branch_));
  return by_branch_ *= current_unit_;
}

ComplexMatrix PortMap::NoiseGains(const host::Pins& pins, std::optional<int> port) const {
  ComplexVector by_pin(by_pin_.size());
  ComplexMatrix halves(strips_, 2);
  port ? pins.ReadNoiseGains(*port, SpanOf(by_pin)) : pins.ReadNoiseGains(SpanOf(by_pin));
  ToHalves(by_pin, halves);
  return halves;
}

void PortMap::SetStamp(const LineStamp<double>& stamp, const host::Pins& pins, bool is_stepping) {
  current_unit_ = CurrentUnit(pins, is_stepping);
  Spread(stamp, current_unit_, pin_conductance_, block_values_);
  AddTie(tie_.Conductance(), pin_conductance_);
}

void PortMap::Load(const host::Pins& pins) const {
  pins.AddMatrix(SpanOf(pin_conductance_));
  pins.AddToBlocks(block_values_);
}

void PortMap::LoadSources(const Matrix& currents, const Vector& voltages, const host::Pins& pins) {
  by_pin_.head(strips_) = currents.col(0) + currents.col(1);
  by_pin_.segment(strips_ + 1, strips_) = currents.col(0) - currents.col(1);
  by_pin_(NearReference()) = -by_pin_.head(strips_).sum();
  by_pin_(FarReference()) = -by_pin_.segment(strips_ + 1, strips_).sum();
  pins.AddCurrents(SpanOf(by_pin_));
  by_branch_ = voltages / kVoltageUnit;
  pins.AddBranchSources(SpanOf(by_branch_));
}

void PortMap::LoadSmallSignal(const LineStamp<Complex>& stamp, const host::Pins& pins) const {
  ComplexMatrix by_pin(by_pin_.size(), by_pin_.size());
  std::vector<Complex> in_blocks;
  Spread(stamp, CurrentUnit(pins, false), by_pin, in_blocks);
  AddTie(tie_.SmallSignalConductance(), by_pin);
  pins.AddMatrix(SpanOf(by_pin));
  pins.AddToBlocks(in_blocks);
}

bool PortMap::TieReferences(const host::Pins& pins, bool is_stepping) {
  const ReferenceTie before = tie_;
  if (before.Conductance() == 0.0) return false;
  // All lines between the same two nodes must pull them the same way.
  const auto [low, high] = pins.NodeOf(NearReference()) < pins.NodeOf(FarReference())
                               ? std::pair(NearReference(), FarReference())
                               : std::pair(FarReference(), NearReference());
  pins.ReadVoltages(SpanOf(by_pin_));
  tie_.Update(by_pin_(high) - by_pin_(low), is_stepping);
  if (pins.NodeOf(low) == pins.NodeOf(high)) tie_.Open();
  by_pin_.setZero();
  by_pin_(low) = tie_.Conductance() * tie_.Offset();
  by_pin_(high) = -by_pin_(low);
  pins.AddCurrents(SpanOf(by_pin_));
  return tie_.Conductance() != before.Conductance();
}

}  // namespace sdastrip
