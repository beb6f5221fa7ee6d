#include "plugin/port_map.h"

namespace sdastrip {
namespace {

template <class Values>
auto SpanOf(Values& values) {
  return std::span(values.data(), values.size());
}

template <class Values>
void ToPorts(const Values& by_pin, Values& by_port) {
  const Index strips = by_port.size() / 2;
  by_port.head(strips) = by_pin.head(strips).array() - by_pin(strips);
  by_port.tail(strips) = by_pin.segment(strips + 1, strips).array() - by_pin(2 * strips + 1);
}

// The indefinite admittance matrix, in which each end's rows and columns sum to zero. It is
// transposed, because the host takes it row by row.
template <class Scalar>
void ToPins(const MatrixOf<Scalar>& by_port, MatrixOf<Scalar>& by_pin) {
  const Index strips = by_port.rows() / 2;
  for (Index row = 0; row < 2; ++row) {
    for (Index column = 0; column < 2; ++column) {
      auto block = by_pin.block(column * (strips + 1), row * (strips + 1), strips + 1, strips + 1);
      block.topLeftCorner(strips, strips) =
          by_port.block(row * strips, column * strips, strips, strips).transpose();
      block.col(strips).head(strips) = -block.topLeftCorner(strips, strips).rowwise().sum();
      block.row(strips) = -block.topRows(strips).colwise().sum();
    }
  }
}

}  // namespace

PortMap::PortMap(Index strips)
    : strips_(strips),
      by_port_(2 * strips),
      by_pin_(2 * strips + 2),
      last_conductance_(Matrix::Zero(2 * strips, 2 * strips)),
      pin_conductance_(Matrix::Zero(2 * strips + 2, 2 * strips + 2)) {}

const Vector& PortMap::Voltages(const host::Pins& pins) {
  pins.ReadVoltages(SpanOf(by_pin_));
  ToPorts(by_pin_, by_port_);
  return by_port_;
}

ComplexVector PortMap::NoiseGains(const host::Pins& pins, std::optional<int> port) const {
  ComplexVector by_pin(by_pin_.size());
  ComplexVector by_port(by_port_.size());
  port ? pins.ReadNoiseGains(*port, SpanOf(by_pin)) : pins.ReadNoiseGains(SpanOf(by_pin));
  ToPorts(by_pin, by_port);
  return by_port;
}

void PortMap::AddCurrents(const Vector& currents, const host::Pins& pins) {
  for (Index end = 0; end < 2; ++end) {
    by_pin_.segment(end * (strips_ + 1), strips_) = currents.segment(end * strips_, strips_);
    by_pin_(end * (strips_ + 1) + strips_) = -currents.segment(end * strips_, strips_).sum();
  }
  pins.AddCurrents(SpanOf(by_pin_));
}

void PortMap::AddConductance(const Matrix& conductance, const host::Pins& pins) {
  if (conductance != last_conductance_) {
    last_conductance_ = conductance;
    ToPins(conductance, pin_conductance_);
  }
  pins.AddMatrix(SpanOf(pin_conductance_));
}

void PortMap::AddAdmittance(const ComplexMatrix& admittance, const host::Pins& pins) const {
  ComplexMatrix by_pin(by_pin_.size(), by_pin_.size());
  ToPins(admittance, by_pin);
  pins.AddMatrix(SpanOf(by_pin));
}

}  // namespace sdastrip
