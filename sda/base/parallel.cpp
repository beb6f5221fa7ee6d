#include "sda/base/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace sdastrip {

void ParallelFor(Index count, int threads, const std::function<void(Index)>& task) {
  if (threads <= 1 || count <= 1) {
    for (Index index = 0; index < count; ++index) task(index);
    return;
  }
  std::vector<std::exception_ptr> failures(count);
  std::atomic<Index> next = 0;
  const auto work = [&] {
    for (Index index = next++; index < count; index = next++) {
      try {
        task(index);
      } catch (...) {
        failures[index] = std::current_exception();
        next = count;
      }
    }
  };
  {
    std::vector<std::jthread> helpers;
    try {
      WithSignalsBlocked([&] {
        while (std::ssize(helpers) + 1 < std::min<Index>(threads, count))
          helpers.emplace_back(work);
      });
    } catch (const std::system_error&) {
      // No more threads are to be had; those that run share the work.
    }
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace sdastrip
