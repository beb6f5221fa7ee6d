#include "plugin/host/model.h"

#include <array>

#include "plugin/host/host.h"

namespace sdastrip::host {
namespace {

int CardTextIndex() { return static_cast<int>(TheHost().type.parameters.size()); }

void* ValuesOf(void* model, int parameter) {
  return At<void*>(Entry(model, offset::model::kParameters, parameter), offset::values::kElements);
}

std::vector<Setting> ReadSettings(void* model) {
  std::vector<Setting> settings;
  for (int index = 0; index < CardTextIndex(); ++index) {
    if (!IsGiven(model, index)) continue;
    const ParameterSpec& parameter = TheHost().type.parameters[index];
    Setting& setting = settings.emplace_back(Setting{.name = parameter.name});
    void* const values = ValuesOf(model, index);
    if (parameter.kind == ValueKind::kText) {
      setting.text = At<const char*>(values, 0);
    } else if (parameter.kind == ValueKind::kFlag) {
      setting.numbers.push_back(At<int>(values, 0));
    } else {
      for (int entry = 0;
           entry < At<int>(Entry(model, offset::model::kParameters, index), offset::values::kCount);
           ++entry) {
        setting.numbers.push_back(At<double>(values, offset::values::kElementSize * entry));
      }
    }
  }
  return settings;
}

}  // namespace

bool IsGiven(void* model, int parameter) {
  return At<int>(Entry(model, offset::model::kParameters, parameter), offset::values::kIsNull) == 0;
}

ModelCard ReadModelCard(void* model, void* instance) {
  const Host& host = TheHost();
  ModelCard card{.settings = ReadSettings(model)};
  if (IsGiven(model, CardTextIndex()))
    card.text = At<const char*>(ValuesOf(model, CardTextIndex()), 0);
  const char* const folder = host.Call<const char*>(host.release.landmark_slot + kNetlistFolder);
  if (folder != nullptr) card.netlist_folder = folder;
  for (int group = 0; group < At<int>(instance, offset::instance::kPinGroupCount); ++group)
    card.pin_counts.push_back(At<int>(Entry(instance, offset::instance::kPinGroups, group),
                                      offset::pin_group::kPortCount));
  return card;
}

void KeepCardText(void* model) {
  if (IsGiven(model, CardTextIndex())) return;
  const Host& host = TheHost();
  // The model exists already, so the host only looks its entry up, and needs no circuit or tables.
  void* entry = nullptr;
  void* const unused = nullptr;
  host.Call<char*>(kFindModel, unused, At<char*>(model, offset::model::kName), &entry, unused);
  if (entry == nullptr || At<void*>(entry, offset::model_entry::kModel) != model) return;
  std::array<char*, 2> value{
      At<char*>(At<void*>(entry, offset::model_entry::kCard), host.release.card_text_offset)};
  host.Call(kSetModelParameter, CardTextIndex(), value.data(), model);
}

}  // namespace sdastrip::host
