#include "plugin/host/probe.h"

#include <algorithm>
#include <cstring>
#include <string>

namespace sdastrip::host {
namespace {

const Segment* SegmentOf(const Module& module, const void* address, std::size_t size) {
  const auto start = reinterpret_cast<std::uintptr_t>(address);
  const auto found = std::ranges::find_if(module.segments, [&](const Segment& segment) {
    return start >= segment.start && start < segment.end && size <= segment.end - start;
  });
  return found == module.segments.end() ? nullptr : &*found;
}

}  // namespace

bool Probe::StartsWith(const char* text, std::string_view start) const {
  std::string found(start.size(), '\0');
  return Copy(text, found.data(), found.size()) && found == start;
}

bool Probe::IsText(const char* text, std::string_view whole) const {
  return StartsWith(text, std::string(whole) + '\0');
}

bool Probe::IsCode(const void* address) const {
  const Segment* const segment = SegmentOf(host_, address, 1);
  return segment != nullptr && segment->is_code;
}

bool Probe::Holds(const void* address, std::size_t size) const {
  return SegmentOf(host_, address, size) != nullptr;
}

bool Probe::Copy(const void* source, void* target, std::size_t size) const {
  if (!Holds(source, size)) return source != nullptr && CopyIfReadable(source, target, size);
  std::memcpy(target, source, size);
  return true;
}

}  // namespace sdastrip::host
