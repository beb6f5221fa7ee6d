// The host's lists of models and instances, and a model's parameters.
#pragma once

#include <string_view>

#include "plugin/host/device.h"
#include "plugin/host/memory.h"

namespace sdastrip::host {

template <class Visit>
void ForEachInstanceOf(void* model, const Visit& visit) {
  for (void* instance = At<void*>(model, offset::model::kInstances); instance != nullptr;
       instance = At<void*>(instance, offset::instance::kNext))
    visit(instance);
}

// Calls visit(model, instance), starting from the head of the list of models.
template <class Visit>
void ForEachInstance(void* models, const Visit& visit) {
  for (void* model = models; model != nullptr; model = At<void*>(model, offset::model::kNext)) {
    ForEachInstanceOf(model, [&](void* instance) { visit(model, instance); });
  }
}

inline std::string_view ModelName(void* model) {
  return At<const char*>(model, offset::model::kName);
}

bool IsGiven(void* model, int parameter);

ModelCard ReadModelCard(void* model, void* instance);

// Keeps the card's text in one more parameter after the device's own. The host drops unknown names
// and units as it parses, and the text can be had only while it does.
void KeepCardText(void* model);

}  // namespace sdastrip::host
