// Messages for the user: on standard error, or through the host where that would not be seen.
#pragma once

#include <string_view>

#include "plugin/host/device.h"
#include "plugin/host/records.h"

namespace sdastrip::host {

// Topics that were shown before may be shown again from now on.
void StartRun();

void Post(std::string_view model_name, const Message& message);

// Shows what was posted. `models` must have been set up in `circuit`; null ones mean standard
// error.
void Deliver(Model* models, void* circuit);

// On standard error, as a host that is refused cannot be called.
void ShowRefusal(const char* reason) noexcept;

// The device's model function. The library takes messages only from within it.
void SendPosted(void* call_record);

}  // namespace sdastrip::host
