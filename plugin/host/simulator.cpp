#include "plugin/host/simulator.h"

#include <link.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "plugin/host/memory.h"

namespace sdastrip::host {
namespace {

struct Segment {
  std::uintptr_t start = 0;
  std::uintptr_t end = 0;
  bool writable = false;
};

struct LoadedObject {
  std::uintptr_t caller = 0;
  std::vector<Segment> segments;
  bool is_library = false;

  // The first few letters at an address, if it lies in this object.
  std::string_view TextAt(const char* text) const {
    const auto address = reinterpret_cast<std::uintptr_t>(text);
    for (const Segment& segment : segments) {
      if (address < segment.start || address >= segment.end) continue;
      return {text, strnlen(text, std::min<std::size_t>(segment.end - address, 32))};
    }
    return {};
  }
};

int KeepIfCaller(dl_phdr_info* info, std::size_t /*size*/, void* data) {
  LoadedObject& object = *static_cast<LoadedObject*>(data);
  object.segments.clear();
  bool found = false;
  for (const ElfW(Phdr) & header : std::span(info->dlpi_phdr, info->dlpi_phnum)) {
    if (header.p_type != PT_LOAD || (header.p_flags & PF_R) == 0) continue;
    const std::uintptr_t start = info->dlpi_addr + header.p_vaddr;
    object.segments.push_back({start, start + header.p_filesz, (header.p_flags & PF_W) != 0});
    found = found || (object.caller >= start && object.caller < start + header.p_memsz);
  }
  object.is_library = info->dlpi_name != nullptr && *info->dlpi_name != '\0';
  return found ? 1 : 0;
}

}  // namespace

bool Simulator::HasKlu() const {
  for (int index = 0; index < At<int>(record, offset::simulator::kAnalysisCount); ++index) {
    void* const analysis = Entry(record, offset::simulator::kAnalyses, index);
    for (std::ptrdiff_t keyword = 0;
         analysis != nullptr && keyword < At<int>(analysis, offset::analysis::kKeywordCount);
         ++keyword) {
      const char* const name = At<const char*>(At<void*>(analysis, offset::analysis::kKeywords),
                                               offset::analysis::kKeywordSize * keyword);
      if (name != nullptr && std::string_view(name) == "klu") return true;
    }
  }
  return false;
}

bool Simulator::HasDevice(std::string_view name) const {
  for (int index = 0; index < At<int>(record, offset::simulator::kDeviceCount); ++index) {
    void* const device = Entry(record, offset::simulator::kDevices, index);
    if (device != nullptr && At<const char*>(device, offset::device::kName) == name) return true;
  }
  return false;
}

// The simulator's record starts with its name, its description and its version.
std::optional<Simulator> FindSimulator(const void* caller) {
  LoadedObject object{.caller = reinterpret_cast<std::uintptr_t>(caller)};
  if (dl_iterate_phdr(KeepIfCaller, &object) == 0) return std::nullopt;
  for (const Segment& segment : object.segments) {
    if (!segment.writable) continue;
    for (std::uintptr_t address = (segment.start + 7) / 8 * 8;
         address + offset::simulator::kSize <= segment.end; address += 8) {
      void* const record = reinterpret_cast<void*>(address);  // NOLINT(performance-no-int-to-ptr)
      if (object.TextAt(At<const char*>(record, offset::simulator::kName)) != "ngspice") continue;
      if (!object.TextAt(At<const char*>(record, offset::simulator::kDescription))
               .starts_with("Circuit level"))
        continue;
      return Simulator{
          record, std::string(object.TextAt(At<const char*>(record, offset::simulator::kVersion))),
          object.is_library};
    }
  }
  return std::nullopt;
}

}  // namespace sdastrip::host
