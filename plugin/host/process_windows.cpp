#include <windows.h>

#include <span>

#include "plugin/host/process.h"

namespace sdastrip::host {

// The usual ngspice.exe has a window in place of a console.
Module ModuleAt(const void* address) {
  Module module{.shows_own_messages = true};
  HMODULE handle = nullptr;
  if (GetModuleHandleExW(
          GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
          static_cast<const wchar_t*>(address), &handle) == 0)
    return module;
  const auto* const base = reinterpret_cast<const std::byte*>(handle);
  const auto* const headers = reinterpret_cast<const IMAGE_NT_HEADERS*>(
      base + reinterpret_cast<const IMAGE_DOS_HEADER*>(base)->e_lfanew);
  const auto* const sections = reinterpret_cast<const IMAGE_SECTION_HEADER*>(
      reinterpret_cast<const std::byte*>(&headers->OptionalHeader) +
      headers->FileHeader.SizeOfOptionalHeader);
  for (const IMAGE_SECTION_HEADER& section :
       std::span(sections, headers->FileHeader.NumberOfSections)) {
    const DWORD flags = section.Characteristics;
    if ((flags & IMAGE_SCN_MEM_READ) == 0 || (flags & IMAGE_SCN_MEM_DISCARDABLE) != 0) continue;
    const auto start = reinterpret_cast<std::uintptr_t>(base + section.VirtualAddress);
    module.segments.push_back(
        {start, start + std::min(section.Misc.VirtualSize, section.SizeOfRawData),
         (flags & IMAGE_SCN_MEM_WRITE) != 0, (flags & IMAGE_SCN_MEM_EXECUTE) != 0});
  }
  return module;
}

bool CopyIfReadable(const void* source, void* target, std::size_t size) {
  return ReadProcessMemory(GetCurrentProcess(), source, target, size, nullptr) != 0;
}

}  // namespace sdastrip::host
