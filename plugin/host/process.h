// What the operating system tells of the host's process.
#pragma once

#include <cstdint>
#include <vector>

namespace sdastrip::host {

struct Segment {
  std::uintptr_t start = 0;
  std::uintptr_t end = 0;
  bool is_writable = false;
  bool is_code = false;
};

// A program or a library, as loaded.
struct Module {
  std::vector<Segment> segments;  // The readable ones, as far as the file fills them.
  // Its user would not see standard error.
  bool shows_own_messages = false;
};

// The one that holds this address. It has no segments if there is none.
Module ModuleAt(const void* address);

// Returns false, where reading would crash.
bool CopyIfReadable(const void* source, void* target, std::size_t size);

}  // namespace sdastrip::host
