// What the plugin keeps for each instance, and the guard that lets no exception into the host.
#pragma once

#include <memory>

#include "plugin/host/branches.h"
#include "plugin/host/device.h"
#include "plugin/host/messages.h"
#include "plugin/host/model.h"
#include "plugin/host/noise.h"

namespace sdastrip::host {

// Owned by the instance's one variable.
struct InstanceState {
  std::string model_name;
  Outbox outbox;
  std::unique_ptr<Device> device;      // Null after a failure.
  std::unique_ptr<Branches> branches;  // They outlast a failure, as the host still has them.
  bool is_altered = false;
  bool is_new = true;
  bool has_limited_step = false;  // Since the last accepted time point.
  NoiseIntegral noise;

  void PostOutbox() {
    for (const Message& message : outbox) Post(model_name, message);
    outbox.clear();
  }
};

// Returns false, with the reason posted after the instance's other messages, if the action throws.
template <class Action>
bool Attempt(InstanceState& state, const Action& action) noexcept {
  bool worked = false;
  try {
    try {
      action();
      worked = true;
    } catch (const std::bad_alloc&) {
      state.outbox.push_back({Severity::kError, "out of memory"});
    } catch (const std::exception& error) {
      state.outbox.push_back({Severity::kError, error.what()});
    }
    state.PostOutbox();
  } catch (...) {
    // Nothing more can be said without memory; the host still reports the error code.
  }
  return worked;
}

// The same for an action that belongs to no instance.
template <class Action>
bool AttemptFor(Model* model, const Action& action) noexcept {
  InstanceState state;
  return Attempt(state, [&] {
    state.model_name = model->name;
    action();
  });
}

// Null unless the instance is set up.
InstanceState* FindState(Instance* instance);

// The host must have set the instance up, and it must have no state.
void CreateState(Model* model, Instance* instance);

// Lets the device say its last first.
void FreeState(Instance* instance);

}  // namespace sdastrip::host
