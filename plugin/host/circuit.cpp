// The circuit's record, and the ports and matrix cells of an instance.
#include <numbers>

#include "plugin/host/host.h"
#include "plugin/host/memory.h"

namespace sdastrip::host {
namespace {

// Bits of the circuit's mode.
constexpr long kTransientMode = 0x1;
constexpr long kUicMode = 0x10000;

long Mode(void* circuit) { return At<long>(circuit, TheHost().release.mode_offset); }

// The fields of a .sp analysis, counted from the stop time.
enum SpField : int { kPortCount = 236, kPorts = 248, kPortNoise = 304, kPortAdjoints = 320 };

template <class Field>
Field& SpAt(void* circuit, SpField field) {
  return At<Field>(circuit, TheHost().release.stop_time_offset + field);
}

// A dense matrix starts with a pointer to its rows.
std::complex<double>* RowOf(void* circuit, SpField matrix, int row) {
  return static_cast<std::complex<double>*>(Entry(SpAt<void*>(circuit, matrix), 0, row));
}

// Calls visit(pin, node, port) for every pin. Node 0 is ground.
template <class Visit>
void ForEachPin(void* instance, const Visit& visit) {
  const int node_offset = offset::port::kNode + TheHost().release.port_shift;
  std::size_t pin = 0;
  for (int index = 0; index < At<int>(instance, offset::instance::kPinGroupCount); ++index) {
    void* const group = Entry(instance, offset::instance::kPinGroups, index);
    for (int member = 0; member < At<int>(group, offset::pin_group::kPortCount); ++member) {
      void* const port = Entry(group, offset::pin_group::kPorts, member);
      visit(pin++, At<int>(port, node_offset), port);
    }
  }
}

// The pointers are fetched every time, because KLU moves the cells.
template <class Scalar>
void AddToCells(void* instance, std::span<const Scalar> values) {
  const int table_offset = offset::port::kCells + TheHost().release.port_shift;
  const std::ptrdiff_t stride =
      TheHost().has_klu ? offset::port::kCellsSizeWithKlu : offset::port::kCellsSize;
  const Scalar* value = values.data();
  ForEachPin(instance, [&](std::size_t /*pin*/, int /*node*/, void* port) {
    for (int index = 0; index < At<int>(instance, offset::instance::kPinGroupCount); ++index) {
      void* const cells = Entry(port, table_offset, index);
      const int count = At<int>(Entry(instance, offset::instance::kPinGroups, index),
                                offset::pin_group::kPortCount);
      for (int member = 0; member < count; ++member)
        *At<Scalar*>(cells, stride * member) += *value++;
    }
  });
}

}  // namespace

double Circuit::Time() const { return At<double>(record_, offset::circuit::kTime); }

double Circuit::StopTime() const { return At<double>(record_, TheHost().release.stop_time_offset); }

double Circuit::Frequency() const {
  return At<double>(record_,
                    TheHost().release.stop_time_offset + offset::circuit::kOmegaAfterStopTime) /
         (2.0 * std::numbers::pi);
}

double Circuit::Temperature() const { return At<double>(record_, offset::circuit::kTemperature); }

// The fallback operating point sets the transient bit too, but leaves the time at 0.
bool Circuit::IsStepping() const { return (Mode(record_) & kTransientMode) != 0 && Time() > 0.0; }

bool Circuit::SkipsOperatingPoint() const { return (Mode(record_) & kUicMode) != 0; }

int Circuit::PortCount() const {
  constexpr int kAnalysisBeforeMode = 36;
  constexpr int kDoingSp = 16;
  const int analysis = At<int>(record_, TheHost().release.mode_offset - kAnalysisBeforeMode);
  return (analysis & kDoingSp) != 0 ? SpAt<int>(record_, kPortCount) : 0;
}

std::complex<double> Circuit::PortImpedance(int at, int into) const {
  constexpr int kPlusNode = 32;
  constexpr int kMinusNode = 36;
  void* const source = SpAt<void**>(record_, kPorts)[into];
  const std::complex<double>* const gains = RowOf(record_, kPortAdjoints, at);
  return gains[At<int>(source, kPlusNode)] - gains[At<int>(source, kMinusNode)];
}

void Circuit::AddPortNoise(int row, int column, std::complex<double> correlation) const {
  RowOf(record_, kPortNoise, row)[column] += correlation;
}

bool Circuit::ComputesNoiseFigure() { return TheHost().release.number >= kNoiseFigureRelease; }

void Pins::ReadNoiseGains(int port, std::span<std::complex<double>> gains) const {
  const std::complex<double>* const by_node = RowOf(circuit_, kPortAdjoints, port);
  ForEachPin(instance_,
             [&](std::size_t pin, int node, void* /*port*/) { gains[pin] = by_node[node]; });
}

void Pins::ReadVoltages(std::span<double> voltages) const {
  const double* const solution = At<double*>(circuit_, offset::circuit::kSolution);
  ForEachPin(instance_, [&](std::size_t pin, int node, void* /*port*/) {
    voltages[pin] = node == 0 ? 0.0 : solution[node];
  });
}

void Pins::ReadNoiseGains(std::span<std::complex<double>> gains) const {
  const double* const real = At<double*>(circuit_, offset::circuit::kRightHandSide);
  const double* const imaginary = At<double*>(circuit_, offset::circuit::kImaginaryRightHandSide);
  ForEachPin(instance_, [&](std::size_t pin, int node, void* /*port*/) {
    gains[pin] = node == 0 ? 0.0 : std::complex(real[node], imaginary[node]);
  });
}

void Pins::AddCurrents(std::span<const double> currents) const {
  double* const right_hand_side = At<double*>(circuit_, offset::circuit::kRightHandSide);
  ForEachPin(instance_, [&](std::size_t pin, int node, void* /*port*/) {
    right_hand_side[node] -= currents[pin];
  });
}

void Pins::AddMatrix(std::span<const double> conductances) const {
  AddToCells(instance_, conductances);
}

void Pins::AddMatrix(std::span<const std::complex<double>> admittances) const {
  AddToCells(instance_, admittances);
}

}  // namespace sdastrip::host
