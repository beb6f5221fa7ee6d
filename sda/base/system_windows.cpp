#include <windows.h>

#include <algorithm>
#include <string>
#include <thread>

#include "sda/base/system.h"

namespace sdastrip {

int AvailableThreads() {
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void WithSignalsBlocked(const std::function<void()>& action) { action(); }

int ProcessNumber() { return static_cast<int>(GetCurrentProcessId()); }

// The host may have set it through another C library than ours.
std::filesystem::path PathInEnvironment(const char* variable) {
  const std::filesystem::path name = variable;
  std::wstring value(GetEnvironmentVariableW(name.c_str(), nullptr, 0), L'\0');
  value.resize(
      GetEnvironmentVariableW(name.c_str(), value.data(), static_cast<DWORD>(value.size())));
  return value;
}

std::filesystem::path PathFromProgram(const char* name) {
  const UINT page = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, name, -1, nullptr, 0) > 0
                        ? CP_UTF8
                        : CP_ACP;
  std::wstring wide(MultiByteToWideChar(page, 0, name, -1, nullptr, 0), L'\0');
  const int with_end =
      MultiByteToWideChar(page, 0, name, -1, wide.data(), static_cast<int>(wide.size()));
  return wide.substr(0, std::max(with_end - 1, 0));
}

// The oldest C library has no exclusive creation.
std::FILE* OpenFile(const std::filesystem::path& path, FileUse use) {
  return _wfopen(path.c_str(), use == FileUse::kRead ? L"rbN" : L"wbN");
}

}  // namespace sdastrip

// Before GCC 12.3 a path is written out as UTF-8, but read in through mbrtowc, in the C locale (its
// bug 95048). The linker puts this in that function's place. Letters beyond 16 bits are refused.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
extern "C" std::size_t __wrap_mbrtowc(wchar_t* letter, const char* bytes, std::size_t count,
                                      void* /*state*/) {
  constexpr std::size_t kLongestLetter = 3;
  wchar_t found = 0;
  for (int length = 1;
       bytes != nullptr && length <= static_cast<int>(std::min(count, kLongestLetter)); ++length) {
    if (MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, bytes, length, &found, 1) != 1) continue;
    if (letter != nullptr) *letter = found;
    return found == 0 ? 0 : length;
  }
  return bytes == nullptr ? 0 : static_cast<std::size_t>(-1);
}
