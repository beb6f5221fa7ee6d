#include "plugin/host/instance_state.h"

#include <set>
#include <utility>

namespace sdastrip::host {
namespace {

// The host is past calling the model function by now, so the messages go to standard error.
void Finish(InstanceState& state) {
  if (state.device) Attempt(state, [&] { state.device->Finish(); });
  Deliver(nullptr, nullptr);
}

// In batch mode the host exits without deleting its circuit.
class LiveInstances : public std::set<InstanceState*> {
 public:
  ~LiveInstances() {
    for (InstanceState* const state : *this) Finish(*state);
  }
};

LiveInstances& TheLiveInstances() {
  static LiveInstances instances;
  return instances;
}

InstanceState*& StateOf(void* instance) {
  return At<InstanceState*>(
      At<void*>(Entry(instance, offset::instance::kVariables, 0), offset::values::kElements), 0);
}

}  // namespace

// The variable exists only while the instance is set up.
InstanceState* FindState(void* instance) {
  const bool exists = At<void*>(instance, offset::instance::kVariables) != nullptr &&
                      Entry(instance, offset::instance::kVariables, 0) != nullptr &&
                      At<void*>(Entry(instance, offset::instance::kVariables, 0),
                                offset::values::kElements) != nullptr;
  return exists ? StateOf(instance) : nullptr;
}

void FreeState(void* instance) {
  InstanceState* const state = FindState(instance);
  if (state == nullptr) return;
  Finish(*state);
  TheLiveInstances().erase(state);
  delete std::exchange(StateOf(instance), nullptr);
}

void CreateState(void* model, void* instance) {
  StateOf(instance) = new InstanceState{std::string(ModelName(model))};
  TheLiveInstances().insert(StateOf(instance));
}

}  // namespace sdastrip::host
