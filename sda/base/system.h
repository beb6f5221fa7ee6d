// What differs between operating systems, as far as the plugin needs it.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>

namespace sdastrip {

// The processors that this process may use.
int AvailableThreads();

// Threads that `action` starts take no signals, so the host's handlers never run on them.
void WithSignalsBlocked(const std::function<void()>& action);

int ProcessNumber();

// Empty if the variable is not set.
std::filesystem::path PathInEnvironment(const char* variable);

// A name from another program's code. On Windows it may be in UTF-8 or in the local code page.
std::filesystem::path PathFromProgram(const char* name);

enum class FileUse { kRead, kWrite, kCreate };

// In binary, and closed in child processes. Null, with errno set, if it fails.
std::FILE* OpenFile(const std::filesystem::path& path, FileUse use);

}  // namespace sdastrip
