#include "models/cache.h"

#include <algorithm>
#include <list>
#include <mutex>
#include <tuple>

#include "models/files/table_file.h"

namespace sdastrip {
namespace {

template <class Key, class Result>
class Store {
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

}  // namespace

std::shared_ptr<const LineTable> CachedTable(const CrossSection& section, double band,
                                             int threads) {
  static Store<std::pair<CrossSection, double>, LineTable> store;
  return store.Get({section, TableTop(section, band)},
                   [&] { return Tabulate(section, band, threads); });
}

std::shared_ptr<const LineTable> CachedStoredTable(const std::string& text) {
  static Store<std::string, LineTable> store;
  return store.Get(text, [&] { return ParseTable(text); });
}

std::shared_ptr<const PassiveFit> CachedFit(const std::shared_ptr<const LineTable>& table,
                                            double length, const FitOptions& options, int threads) {
  static Store<std::tuple<std::shared_ptr<const LineTable>, double, FitOptions>, PassiveFit> store;
  return store.Get({table, length, options},
                   [&] { return FitLine(*table, length, options, threads); });
}

}  // namespace sdastrip
