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
