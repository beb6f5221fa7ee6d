// The host's lists of models and instances, and a model's parameters.
#pragma once

#include <string_view>

#include "plugin/host/device.h"
#include "plugin/host/records.h"

namespace sdastrip::host {

template <class Visit>
void ForEachInstanceOf(Model* model, const Visit& visit) {
  for (Instance* instance = model->instances; instance != nullptr; instance = instance->next)
    visit(instance);
}

// Calls visit(model, instance), starting from the head of the list of models.
template <class Visit>
void ForEachInstance(Model* models, const Visit& visit) {
  for (Model* model = models; model != nullptr; model = model->next) {
    ForEachInstanceOf(model, [&](Instance* instance) { visit(model, instance); });
  }
}

bool IsGiven(Model* model, int parameter);

ModelCard ReadModelCard(Model* model, Instance* instance);

// Keeps the card's text in one more parameter after the device's own. The host drops unknown names
// and units as it parses, and the text can be had only while it does.
void KeepCardText(Model* model);

}  // namespace sdastrip::host
