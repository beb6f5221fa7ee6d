// Messages for the user: on standard error, or through the output callback of the library.
#pragma once

#include <string_view>

#include "plugin/host/device.h"

namespace sdastrip::host {

// Topics that were shown before may be shown again from now on.
void StartRun();

void Post(std::string_view model_name, const Message& message);

// Shows what was posted. `models` must have been set up in `circuit`; null ones mean standard
// error.
void Deliver(void* models, void* circuit);

// The device's model function. The library takes messages only from within it.
void SendPosted(void* call_record);

}  // namespace sdastrip::host
