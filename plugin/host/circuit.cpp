// The circuit's record, and the ports and matrix cells of an instance.
#include <numbers>

#include "plugin/host/host.h"
#include "plugin/host/memory.h"

namespace sdastrip::host {
namespace {

constexpr int kRightHandSide = 280;
constexpr int kSolution = 288;
constexpr int kImaginaryRightHandSide = 304;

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
  const int node_offset = 144 + TheHost().release.port_shift;
  std::size_t pin = 0;
  for (int index = 0; index < At<int>(instance, 32); ++index) {
    void* const group = Entry(instance, 40, index);
    for (int member = 0; member < At<int>(group, 28); ++member) {
      void* const port = Entry(group, 32, member);
      visit(pin++, At<int>(port, node_offset), port);
    }
  }
}

// The pointers are fetched every time, because KLU moves the cells.
template <class Scalar>
void AddToCells(void* instance, std::span<const Scalar> values) {
  const int table_offset = 224 + TheHost().release.port_shift;
  const std::ptrdiff_t stride = TheHost().has_klu ? 64 : 32;
  const Scalar* value = values.data();
  ForEachPin(instance, [&](std::size_t /*pin*/, int /*node*/, void* port) {
    for (int index = 0; index < At<int>(instance, 32); ++index) {
      void* const cells = Entry(port, table_offset, index);
      const int count = At<int>(Entry(instance, 40, index), 28);
      for (int member = 0; member < count; ++member)
        *At<Scalar*>(cells, stride * member) += *value++;
    }
  });
}

}  // namespace

double Circuit::Time() const { return At<double>(record_, 80); }

double Circuit::StopTime() const { return At<double>(record_, TheHost().release.stop_time_offset); }

double Circuit::Frequency() const {
  return At<double>(record_, TheHost().release.stop_time_offset + 32) / (2.0 * std::numbers::pi);
}

double Circuit::Temperature() const { return At<double>(record_, 152); }

// The fallback operating point sets the transient bit too, but leaves the time at 0.
bool Circuit::IsStepping() const { return (Mode(record_) & 0x1) != 0 && Time() > 0.0; }

bool Circuit::SkipsOperatingPoint() const { return (Mode(record_) & 0x10000) != 0; }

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
  const double* const solution = At<double*>(circuit_, kSolution);
  ForEachPin(instance_, [&](std::size_t pin, int node, void* /*port*/) {
    voltages[pin] = node == 0 ? 0.0 : solution[node];
  });
}

void Pins::ReadNoiseGains(std::span<std::complex<double>> gains) const {
  const double* const real = At<double*>(circuit_, kRightHandSide);
  const double* const imaginary = At<double*>(circuit_, kImaginaryRightHandSide);
  ForEachPin(instance_, [&](std::size_t pin, int node, void* /*port*/) {
    gains[pin] = node == 0 ? 0.0 : std::complex(real[node], imaginary[node]);
  });
}

void Pins::AddCurrents(std::span<const double> currents) const {
  double* const right_hand_side = At<double*>(circuit_, kRightHandSide);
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
