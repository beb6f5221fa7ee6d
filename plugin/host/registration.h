// The load sequence. The host calls five exported functions, which pass on to these in order.
#pragma once

#include "plugin/host/device.h"

namespace sdastrip::host {

using TextReader = std::string (*)(const std::filesystem::path&);

// The number of device types to add: 1, or 0 if the host is unknown or has this one already.
// `caller` is an address in the host's code.
int* CountDevices(const void* caller, DeviceType (*describe)(), TextReader read_text) noexcept;

void** DeviceRecords() noexcept;

int* CountNodeTypes() noexcept;

void** FunctionTableVariable() noexcept;

}  // namespace sdastrip::host
