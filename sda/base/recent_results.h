// A store of costly results by key. The least recently used are dropped.
#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace sdastrip {

template <class Key, class Result>
class RecentResults {
 public:
  // Computing goes on outside the lock, so that threads with different keys do not wait.
  template <class Compute>
  std::shared_ptr<const Result> Get(const Key& key, const Compute& compute) {
    constexpr std::size_t kCapacity = 32;
    std::unique_lock<std::mutex> lock(mutex_);
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& entry) { return entry.first == key; });
    if (found != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, found);
      return found->second;
    }
    lock.unlock();
    auto result = std::make_shared<const Result>(compute());
    lock.lock();
    entries_.emplace_front(key, result);
    if (entries_.size() > kCapacity) entries_.pop_back();
    return result;
  }

 private:
  using Entry = std::pair<Key, std::shared_ptr<const Result>>;

  std::mutex mutex_;
  std::list<Entry> entries_;
};

}  // namespace sdastrip
