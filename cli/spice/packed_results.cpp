#include "cli/spice/packed_results.h"

#include <cstring>

#include "sda/base/error.h"

namespace sdastrip::cli {
namespace {

template <class Sequence>
void Put(const Sequence& sequence, std::string& bytes) {
  const std::size_t size = sequence.size() * sizeof sequence[0];
  bytes.append(reinterpret_cast<const char*>(&size), sizeof size);
  bytes.append(reinterpret_cast<const char*>(sequence.data()), size);
}

template <class Sequence>
Sequence Take(std::string_view& bytes) {
  std::size_t size = 0;
  if (bytes.size() >= sizeof size) std::memcpy(&size, bytes.data(), sizeof size);
  if (bytes.size() < sizeof size + size) throw ComputationError("ngspice's results were cut short");
  Sequence sequence(size / sizeof(typename Sequence::value_type), {});
  bytes.copy(reinterpret_cast<char*>(sequence.data()), size, sizeof size);
  bytes.remove_prefix(sizeof size + size);
  return sequence;
}

}  // namespace

std::string Pack(const Analysis& analysis) {
  std::string bytes;
  Put(analysis.name, bytes);
  Put(analysis.title, bytes);
  Put(std::string(analysis.was_destroyed ? "destroyed" : ""), bytes);
  for (const Signal& signal : analysis.signals) {
    Put(signal.name, bytes);
    Put(signal.unit, bytes);
    Put(signal.real, bytes);
    Put(signal.imaginary, bytes);
    Put(signal.type, bytes);
    Put(signal.voltage_name, bytes);
  }
  Put(std::string(), bytes);
  return bytes;
}

std::vector<Analysis> Unpack(std::string_view bytes) {
  std::vector<Analysis> analyses;
  while (!bytes.empty()) {
    Analysis& analysis = analyses.emplace_back(Analysis{
        Take<std::string>(bytes), {}, Take<std::string>(bytes), !Take<std::string>(bytes).empty()});
    for (auto name = Take<std::string>(bytes); !name.empty(); name = Take<std::string>(bytes)) {
      analysis.signals.push_back({name, Take<std::string>(bytes), Take<std::vector<double>>(bytes),
                                  Take<std::vector<double>>(bytes), Take<std::string>(bytes),
                                  Take<std::string>(bytes)});
    }
  }
  return analyses;
}

}  // namespace sdastrip::cli
