#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "sda/base/system.h"

namespace sdastrip {
namespace {

class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous_);
  }
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;

 private:
  sigset_t previous_{};
};

}  // namespace

int AvailableThreads() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return std::max(1, CPU_COUNT(&allowed));
}

void WithSignalsBlocked(const std::function<void()>& action) {
  const BlockedSignals blocked;
  action();
}

int ProcessNumber() { return getpid(); }

std::filesystem::path PathInEnvironment(const char* variable) {
  const char* const value = std::getenv(variable);
  return value != nullptr ? value : "";
}

std::filesystem::path PathFromProgram(const char* name) { return name; }

std::FILE* OpenFile(const std::filesystem::path& path, FileUse use) {
  return std::fopen(path.c_str(), use == FileUse::kRead    ? "rbe"
                                  : use == FileUse::kWrite ? "wbe"
                                                           : "wbxe");
}

}  // namespace sdastrip
