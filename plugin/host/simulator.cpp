#include "plugin/host/simulator.h"

#include <algorithm>
#include <charconv>

namespace sdastrip::host {
namespace {

// Of devices, analyses or keywords; a larger count is not a count.
constexpr int kLongestList = 10000;

template <class Record>
const Record* FindNamed(const Probe& probe, const Counted<Record*>& list, std::string_view name) {
  for (int index = 0; index < std::min(list.count, kLongestList); ++index) {
    const Record* const address = probe.Follow(list.entries + index).value_or(nullptr);
    const std::optional<Record> record = probe.Follow(address);
    if (record && probe.IsText(record->name, name)) return address;
  }
  return nullptr;
}

std::string VersionAt(const Probe& probe, const char* text) {
  constexpr std::size_t kLongest = 32;
  std::string version;
  while (version.size() < kLongest) {
    const char letter = probe.Follow(text + version.size()).value_or('\0');
    if (letter < ' ') break;
    version += letter;
  }
  return version;
}

}  // namespace

int Simulator::Number() const {
  int number = 0;
  std::from_chars(version.data(), version.data() + version.size(), number);
  return number;
}

const DeviceRecord* Simulator::FindDevice(std::string_view name) const {
  return FindNamed(probe, record->devices, name);
}

const AnalysisRecord* Simulator::FindAnalysis(std::string_view name) const {
  return FindNamed(probe, record->analyses, name);
}

bool Simulator::HasOption(std::string_view name) const {
  const AnalysisRecord* const options = FindAnalysis("options");
  for (int index = 0; options != nullptr && index < std::min(options->keywords.count, kLongestList);
       ++index) {
    const std::optional<KeywordEntry> keyword = probe.Follow(options->keywords.entries + index);
    if (keyword && probe.IsText(keyword->name, name)) return true;
  }
  return false;
}

// The simulator's record starts with its name, its description and its version.
std::optional<Simulator> FindSimulator(const void* caller) {
  constexpr std::string_view kName = "ngspice";
  const Probe probe(ModuleAt(caller));
  for (const Segment& segment : probe.Host().segments) {
    if (!segment.is_writable) continue;
    for (std::uintptr_t address = (segment.start + 7) / 8 * 8;
         address + sizeof(SimulatorRecord) <= segment.end; address += 8) {
      // NOLINTNEXTLINE(performance-no-int-to-ptr)
      const auto* const record = reinterpret_cast<const SimulatorRecord*>(address);
      if (probe.Holds(record->name, kName.size() + 1) && *record->name == kName.front() &&
          probe.IsText(record->name, kName) &&
          probe.StartsWith(record->description, "Circuit level"))
        return Simulator{probe, record, VersionAt(probe, record->version)};
    }
  }
  return std::nullopt;
}

}  // namespace sdastrip::host
