// Finds the ngspice that is loading the plugin. It exports no symbols, so its data is searched.
#pragma once

#include <optional>
#include <string>

#include "plugin/host/probe.h"
#include "plugin/host/records.h"

namespace sdastrip::host {

struct Simulator {
  Probe probe;
  const SimulatorRecord* record = nullptr;
  std::string version;

  // The whole number that the version starts with, or zero.
  int Number() const;

  const DeviceRecord* FindDevice(std::string_view name) const;
  const AnalysisRecord* FindAnalysis(std::string_view name) const;
  bool HasOption(std::string_view name) const;
};

// `caller` is any address in the host's code.
std::optional<Simulator> FindSimulator(const void* caller);

}  // namespace sdastrip::host
