// The circuit's record, and the ports and matrix cells of an instance.
#include <algorithm>
#include <numbers>

#include "plugin/host/branches.h"
#include "plugin/host/host.h"
#include "plugin/host/pin_sources.h"

namespace sdastrip::host {
namespace {

// Bits of the circuit's mode.
constexpr long kTransientMode = 0x1;
constexpr long kUicMode = 0x10000;

long Mode(void* circuit) { return At<CircuitMode>(circuit, TheHost().circuit.mode).mode; }

CircuitClock& ClockOf(void* circuit) { return At<CircuitClock>(circuit, TheHost().circuit.time); }

CircuitSweep& SweepOf(void* circuit) {
  return At<CircuitSweep>(circuit, TheHost().circuit.stop_time);
}

CircuitVectors& VectorsOf(void* circuit) {
  return At<CircuitVectors>(circuit, TheHost().circuit.right_hand_side);
}

CircuitMethod& MethodOf(void* circuit) {
  return At<CircuitMethod>(
      circuit, TheHost().circuit.right_hand_side - std::ptrdiff_t{sizeof(CircuitMethod)});
}

CircuitPorts& SpPortsOf(void* circuit) {
  return At<CircuitPorts>(circuit, TheHost().circuit.port_count - offsetof(CircuitPorts, count));
}

// The pointers are fetched every time, because KLU moves the cells. Those of ground all point to
// one spare cell, where each sum would wait for the last.
template <class Scalar>
void AddToCells(Instance* instance, std::span<const Scalar> values) {
  const Host& host = TheHost();
  const std::ptrdiff_t stride = host.CellEntrySize();
  std::size_t pins = 0;
  for (void* const group : host.PinGroupsOf(instance)) pins += host.PortsOf(group).size();
  ForEachPin(instance, [&](std::size_t pin, const PortMatrix& port) {
    if (port.node == 0) return;
    const Scalar* value = &values[pin * pins];
    std::byte* const* cells = port.cells;
    for (void* const group : host.PinGroupsOf(instance)) {
      const std::ptrdiff_t count = std::ssize(host.PortsOf(group));
      for (std::ptrdiff_t member = 0; member < count; ++member)
        *At<Scalar*>(*cells, stride * member) += *value++;
      ++cells;
    }
  });
}

}  // namespace

double Circuit::Time() const { return ClockOf(record_).time; }

double Circuit::StopTime() const { return SweepOf(record_).stop_time; }

double Circuit::Frequency() const {
  return SweepOf(record_).angular_frequency / (2.0 * std::numbers::pi);
}

double Circuit::Temperature() const { return ClockOf(record_).temperature; }

void Circuit::LimitNextStep(double step) const {
  ClockOf(record_).step = std::min(ClockOf(record_).step, step);
}

bool Circuit::IsFirstOrder() const { return MethodOf(record_).order < 2; }

void Circuit::RenewPivots() const {
  constexpr int kShouldReorder = 0x1;
  MethodOf(record_).iteration_state |= kShouldReorder;
}

double Circuit::LargestStep() const { return SweepOf(record_).largest_step; }

// The fallback operating point sets the transient bit too, but leaves the time at 0.
bool Circuit::IsStepping() const { return (Mode(record_) & kTransientMode) != 0 && Time() > 0.0; }

bool Circuit::SkipsOperatingPoint() const { return (Mode(record_) & kUicMode) != 0; }

int Circuit::PortCount() const {
  constexpr int kDoingSp = 16;
  return (At<int>(record_, TheHost().circuit.analysis) & kDoingSp) != 0 ? SpPortsOf(record_).count
                                                                        : 0;
}

std::complex<double> Circuit::PortImpedance(int at, int into) const {
  const VoltageSource& source = *SpPortsOf(record_).sources[into];
  const std::complex<double>* const gains = SpPortsOf(record_).adjoints->rows[at];
  return gains[source.plus_node] - gains[source.minus_node];
}

void Circuit::AddPortNoise(int row, int column, std::complex<double> correlation) const {
  SpPortsOf(record_).noise_correlation->rows[row][column] += correlation;
}

bool Circuit::ComputesNoiseFigure() {
  constexpr int kFirstToDoSo = 43;
  return TheHost().simulator.Number() >= kFirstToDoSo;
}

int Pins::NodeOf(int pin) const { return branches_->EquationOf(pin); }

bool Pins::UsesKlu() const { return branches_->IsBoundToKlu(); }

void Pins::ReadNoiseGains(int port, std::span<std::complex<double>> gains) const {
  const std::complex<double>* const by_node = SpPortsOf(circuit_).adjoints->rows[port];
  ForEachPin(instance_,
             [&](std::size_t pin, const PortMatrix& own) { gains[pin] = by_node[own.node]; });
}

void Pins::ReadVoltages(std::span<double> voltages) const {
  const double* const solution = VectorsOf(circuit_).solution;
  ForEachPin(instance_, [&](std::size_t pin, const PortMatrix& port) {
    voltages[pin] = port.node == 0 ? 0.0 : solution[port.node];
  });
}

void Pins::ReadInitialVoltages(std::span<double> voltages) const {
  const double* const solution = VectorsOf(circuit_).solution;
  ForEachPin(instance_, [&](std::size_t pin, const PortMatrix& port) {
    const int node =
        port.node == 0 ? 0 : NodeOutsidePinSource(circuit_, instance_->model, port.node);
    voltages[pin] = node == 0 ? 0.0 : solution[node];
  });
}

void Pins::ReadNoiseGains(std::span<std::complex<double>> gains) const {
  const CircuitVectors& vectors = VectorsOf(circuit_);
  ForEachPin(instance_, [&](std::size_t pin, const PortMatrix& port) {
    gains[pin] = port.node == 0 ? 0.0
                                : std::complex(vectors.right_hand_side[port.node],
                                               vectors.imaginary_right_hand_side[port.node]);
  });
}

void Pins::AddCurrents(std::span<const double> currents) const {
  double* const right_hand_side = VectorsOf(circuit_).right_hand_side;
  ForEachPin(instance_, [&](std::size_t pin, const PortMatrix& port) {
    right_hand_side[port.node] -= currents[pin];
  });
}

void Pins::AddMatrix(std::span<const double> conductances) const {
  AddToCells(instance_, conductances);
}

void Pins::AddMatrix(std::span<const std::complex<double>> admittances) const {
  AddToCells(instance_, admittances);
}

void Pins::ReadBranchCurrents(std::span<double> currents) const {
  const double* const solution = VectorsOf(circuit_).solution;
  std::ranges::transform(branches_->OwnEquations(), currents.begin(),
                         [&](int equation) { return solution[equation]; });
}

void Pins::AddBranchSources(std::span<const double> sources) const {
  double* const right_hand_side = VectorsOf(circuit_).right_hand_side;
  const double* source = sources.data();
  for (const int equation : branches_->OwnEquations()) right_hand_side[equation] += *source++;
}

void Pins::AddToBlocks(std::span<const double> values) const { branches_->Add(values); }

void Pins::AddToBlocks(std::span<const std::complex<double>> values) const {
  branches_->Add(values);
}

}  // namespace sdastrip::host
