// Finds the ngspice that is loading the plugin. It exports no symbols, so its data is searched.
#pragma once

#include <optional>
#include <string>

namespace sdastrip::host {

struct Simulator {
  void* record = nullptr;
  std::string version;
  bool is_library = false;

  bool HasKlu() const;
  bool HasDevice(std::string_view name) const;
};

// `caller` is any address in the host's code.
std::optional<Simulator> FindSimulator(const void* caller);

}  // namespace sdastrip::host
