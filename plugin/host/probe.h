// Reads the host's memory without trusting any address.
#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "plugin/host/process.h"

namespace sdastrip::host {

class Probe {
 public:
  Probe() = default;
  explicit Probe(Module host) : host_(std::move(host)) {}

  const Module& Host() const { return host_; }

  template <class Record>
  std::optional<Record> Read(const void* address) const {
    Record record{};
    // NOLINTNEXTLINE(bugprone-sizeof-expression): a record may be a pointer.
    return Copy(address, &record, sizeof record) ? std::optional(record) : std::nullopt;
  }

  template <class Record>
  std::optional<Record> Follow(const Record* address) const {
    return Read<Record>(address);
  }

  // Empty unless all can be read. They must fit in a page.
  template <class Record>
  std::vector<Record*> ReadList(Record* const* entries, int count) const {
    std::vector<Record*> list(count);
    if (!Copy(entries, list.data(), list.size() * sizeof(void*))) list.clear();
    return list;
  }

  bool StartsWith(const char* text, std::string_view start) const;
  bool IsText(const char* text, std::string_view whole) const;

  // These are about the host's own file.
  bool IsCode(const void* address) const;
  bool Holds(const void* address, std::size_t size) const;

 private:
  bool Copy(const void* source, void* target, std::size_t size) const;

  Module host_;
};

}  // namespace sdastrip::host
