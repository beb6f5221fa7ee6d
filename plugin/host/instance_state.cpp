#include "plugin/host/instance_state.h"

#include <set>

#include "plugin/host/host.h"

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

// The variable exists only while the instance is set up.
Value* VariableOf(Instance* instance) {
  VariableValues* const* const variables =
      At<VariableValues**>(instance, TheHost().release.instance_variables);
  return variables != nullptr && *variables != nullptr ? (*variables)->entries : nullptr;
}

}  // namespace

InstanceState* FindState(Instance* instance) {
  const Value* const variable = TheHost().proof == Proof::kWhole ? VariableOf(instance) : nullptr;
  return variable != nullptr ? static_cast<InstanceState*>(variable->pointer) : nullptr;
}

void FreeState(Instance* instance) {
  InstanceState* const state = FindState(instance);
  if (state == nullptr) return;
  Finish(*state);
  TheLiveInstances().erase(state);
  VariableOf(instance)->pointer = nullptr;
  delete state;
}

void CreateState(Model* model, Instance* instance) {
  VariableOf(instance)->pointer = new InstanceState{model->name};
  TheLiveInstances().insert(FindState(instance));
}

}  // namespace sdastrip::host
