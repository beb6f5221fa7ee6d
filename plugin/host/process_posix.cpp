#include <fcntl.h>
#include <link.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <span>

#include "plugin/host/process.h"

namespace sdastrip::host {
namespace {

struct ModuleSearch {
  std::uintptr_t address = 0;
  Module module;
};

int KeepIfItHoldsAddress(dl_phdr_info* info, std::size_t /*size*/, void* data) {
  ModuleSearch& search = *static_cast<ModuleSearch*>(data);
  Module module{.shows_own_messages = info->dlpi_name != nullptr && *info->dlpi_name != '\0'};
  bool found = false;
  for (const ElfW(Phdr) & header : std::span(info->dlpi_phdr, info->dlpi_phnum)) {
    if (header.p_type != PT_LOAD || (header.p_flags & PF_R) == 0) continue;
    const std::uintptr_t start = info->dlpi_addr + header.p_vaddr;
    module.segments.push_back({start, start + header.p_filesz, (header.p_flags & PF_W) != 0,
                               (header.p_flags & PF_X) != 0});
    found = found || (search.address >= start && search.address < start + header.p_memsz);
  }
  if (found) search.module = std::move(module);
  return found ? 1 : 0;
}

}  // namespace

Module ModuleAt(const void* address) {
  ModuleSearch search{reinterpret_cast<std::uintptr_t>(address)};
  dl_iterate_phdr(KeepIfItHoldsAddress, &search);
  return search.module;
}

// The kernel refuses a bad address. It is called directly, or a sanitizer would check it first.
bool CopyIfReadable(const void* source, void* target, std::size_t size) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0) return false;
  const auto whole = static_cast<ssize_t>(size);
  const bool copied =
      syscall(SYS_write, ends[1], source, size) == whole && read(ends[0], target, size) == whole;
  for (const int end : ends) close(end);
  return copied;
}

}  // namespace sdastrip::host
