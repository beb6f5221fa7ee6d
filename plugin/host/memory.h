// Access to the host's records, which are known only by their byte offsets.
#pragma once

#include <cstddef>

#include "plugin/host/offsets.h"

namespace sdastrip::host {

template <class Field>
Field& At(void* record, std::ptrdiff_t offset) {
  return *reinterpret_cast<Field*>(static_cast<std::byte*>(record) + offset);
}

// An entry of the array of pointers that the field at `offset` points to.
inline void* Entry(void* record, std::ptrdiff_t offset, std::ptrdiff_t index) {
  return At<void**>(record, offset)[index];
}

}  // namespace sdastrip::host
