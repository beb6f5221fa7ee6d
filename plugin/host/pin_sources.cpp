#include "plugin/host/pin_sources.h"

#include "plugin/host/host.h"

namespace sdastrip::host {
namespace {

// A CKTcircuit starts with the address of its first model of each type. Null unless the entry for
// our own type bears that out.
const Model* FirstVoltageSourceModel(void* circuit, const Model* own) {
  const Simulator& simulator = TheHost().simulator;
  const Model* const* const heads = At<const Model* const*>(circuit, 0);
  const auto head_of = [&](int type) {
    return simulator.probe.Follow(heads + type).value_or(nullptr);
  };
  const Model* model = head_of(own->type);
  while (model != nullptr && model != own)
    model = simulator.probe.Follow(model).value_or(Model()).next;
  if (model == nullptr) return nullptr;
  static const DeviceRecord* const kSources = simulator.FindDevice("Vsource");
  const Counted<DeviceRecord*>& devices = simulator.record->devices;
  for (int type = 0; kSources != nullptr && type < devices.count; ++type) {
    if (devices.entries[type] == kSources) return head_of(type);
  }
  return nullptr;
}

}  // namespace

int NodeOutsidePinSource(void* circuit, const Model* own, int node) {
  for (const Model* model = FirstVoltageSourceModel(circuit, own); model != nullptr;
       model = model->next) {
    for (const Instance* instance = model->instances; instance != nullptr;
         instance = instance->next) {
      const auto* const source = reinterpret_cast<const VoltageSource*>(instance);
      if (source->minus_node == node &&
          std::string_view(instance->name).find(".vpin_") != std::string_view::npos)
        return source->plus_node;
    }
  }
  return node;
}

}  // namespace sdastrip::host
