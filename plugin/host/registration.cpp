#include "plugin/host/registration.h"

#include <array>
#include <cstdio>
#include <stdexcept>

#include "plugin/host/hooks.h"
#include "plugin/host/host.h"
#include "plugin/host/memory.h"
#include "plugin/host/messages.h"

namespace sdastrip::host {
namespace {

struct KeywordEntry {
  const char* name;
  int index;
  int type;
  const char* description;
};

struct PinGroupEntry {
  const char* name;
  const char* description;
  int direction = 2;  // In and out.
  int port_type = 5;  // A conductance to ground, "g".
  const char* port_type_name = "g";
  int type_count = 1;
  const int* types;
  const char* const* type_names;
  int is_list;
  int has_minimum;
  int minimum = 1;
  int has_maximum = 0;
  int maximum = 0;
  int may_be_null = 0;
};
static_assert(sizeof(KeywordEntry) == 24 && sizeof(PinGroupEntry) == 80);

struct VariableEntry {
  const char* name = "state";
  const char* description = "private";
  int kind = 2;  // Real: a cell that has room for a pointer.
  int is_list = 0;
};

// The host keeps pointers to all of this.
struct Records {
  std::array<void*, 64> device{};
  void* device_address = device.data();
  int device_count = 0;
  int zero = 0;
  int keyword_count = 0;
  int port_type = 5;
  const char* port_type_name = "g";
  std::array<const char*, 2> empty_text{""};
  std::array<double, 2> zero_value{};
  VariableEntry variable;
  std::vector<KeywordEntry> keywords;
  std::vector<PinGroupEntry> pin_groups;
  std::vector<std::byte> parameter_infos;
};

Records& TheRecords() {
  static Records records;
  return records;
}

// Every parameter is an optional scalar here and a list only in its keyword, because release 39
// has no optional list of free length. Defaults and limits are the device's own business.
void DescribeParameter(const ParameterSpec& parameter, bool listed, Records& records) {
  // By ValueKind: the host's IF_ flags, and its Mif_Data_Type_t.
  constexpr std::array<int, 4> kTypes{0x1, 0x4, 0x8004, 0x20};
  constexpr std::array<int, 4> kKinds{0, 2, 2, 4};
  constexpr int kReadableAndSettable = 0x3000;
  constexpr int kNotForSensitivity = 0x200000;  // Or .sens would leave values in the card.
  const int index = records.keyword_count++;
  const auto kind = static_cast<int>(parameter.kind);
  records.keywords.push_back(
      {parameter.name, index,
       kTypes[kind] | kNotForSensitivity | (listed ? kReadableAndSettable : 0), parameter.help});

  const std::ptrdiff_t size = TheHost().release.parameter_info_size;
  records.parameter_infos.resize(size * (index + 1));
  void* const info = records.parameter_infos.data() + size * index;
  const bool is_text = parameter.kind == ValueKind::kText;
  At<const char*>(info, offset::parameter_info::kName) = parameter.name;
  At<const char*>(info, offset::parameter_info::kDescription) = parameter.help;
  At<int>(info, offset::parameter_info::kKind) = kKinds[kind];
  At<int>(info, offset::parameter_info::kDefaultCount) = 1;              // One default.
  At<int>(info, size - offset::parameter_info::kOptionalBeforeEnd) = 1;  // May be omitted.
  if (size == offset::parameter_info::kOldSize) {
    At<const char*>(info, offset::parameter_info::kDefaultText) = "";
  } else {
    At<void*>(info, offset::parameter_info::kDefaults) =
        is_text ? static_cast<void*>(records.empty_text.data()) : records.zero_value.data();
  }
}

void DescribeDevice(const DeviceType& type, Records& records) {
  for (const ParameterSpec& parameter : type.parameters)
    DescribeParameter(parameter, true, records);
  DescribeParameter({"card_text", "private", ValueKind::kText}, false, records);
  for (const PinGroupSpec& group : type.pin_groups) {
    const int is_list = group.is_list ? 1 : 0;
    records.pin_groups.push_back({.name = group.name,
                                  .description = group.name,
                                  .types = &records.port_type,
                                  .type_names = &records.port_type_name,
                                  .is_list = is_list,
                                  .has_minimum = is_list});
  }
  void* const device = records.device.data();
  At<const char*>(device, offset::device::kName) = type.name;
  At<const char*>(device, offset::device::kDescription) = type.description;
  for (const int count_offset : {offset::device::kTerminalCount, offset::device::kTerminalNameCount,
                                 offset::device::kInstanceKeywordCount})
    At<int*>(device, count_offset) = &records.zero;
  At<int*>(device, offset::device::kModelKeywordCount) = &records.keyword_count;
  At<KeywordEntry*>(device, offset::device::kModelKeywords) = records.keywords.data();
  At<void (*)(void*)>(device, offset::device::kModelFunction) = SendPosted;
  At<int>(device, offset::device::kPinGroupCount) = static_cast<int>(records.pin_groups.size());
  At<PinGroupEntry*>(device, offset::device::kPinGroups) = records.pin_groups.data();
  At<int>(device, offset::device::kParameterCount) = records.keyword_count;
  At<void*>(device, offset::device::kParameters) = records.parameter_infos.data();
  At<int>(device, offset::device::kVariableCount) = 1;
  At<VariableEntry*>(device, offset::device::kVariables) = &records.variable;
}

// Returns false if there is nothing to add.
bool Introduce(const void* caller, const DeviceType& type) {
  const std::optional<Simulator> simulator = FindSimulator(caller);
  const std::optional<Release> release = simulator ? FindRelease(simulator->version) : std::nullopt;
  if (!release) {
    throw std::runtime_error((simulator ? "this is ngspice " + simulator->version
                                        : "the host is not an ngspice that can be recognised") +
                             "; releases " + std::to_string(kOldestRelease) + " to " +
                             std::to_string(kNewestRelease) + " are supported");
  }
  // Adding a device type while a circuit is loaded makes the host read out of bounds.
  if (simulator->HasDevice(type.name)) return false;
  Host& host = TheHost();
  if (host.simulator.record != nullptr && host.simulator.record != simulator->record) {
    throw std::runtime_error(
        "another ngspice in this process has loaded this file; give each its own copy");
  }
  host = {*simulator, *release, simulator->HasKlu(), type};
  Records& records = TheRecords();
  if (records.keywords.empty()) DescribeDevice(host.type, records);
  // A library that was reset loads the plugin afresh.
  std::fill(records.device.begin() + offset::device::kHooks / sizeof(void*), records.device.end(),
            nullptr);
  return true;
}

}  // namespace

int* CountDevices(const void* caller, DeviceType (*describe)()) noexcept {
  int& count = TheRecords().device_count;
  count = 0;
  try {
    count = Introduce(caller, describe()) ? 1 : 0;
  } catch (const std::exception& error) {
    static_cast<void>(
        std::fprintf(stderr, "sdastrip: error: the plugin was not loaded: %s\n", error.what()));
  }
  return &count;
}

void** DeviceRecords() noexcept { return &TheRecords().device_address; }

int* CountNodeTypes() noexcept {
  Records& records = TheRecords();
  if (records.device_count == 0) return &records.zero;
  void* const device = records.device.data();
  // OSDI adds a field before the hooks, and CIDER two after them.
  for (int written = offset::device::kFirstInstanceSize;
       written <= offset::device::kLastInstanceSize; written += sizeof(void*)) {
    if (At<void*>(device, written) == nullptr) continue;
    TheHost().instance_size = At<const int*>(device, written);
    const bool has_osdi = (written - offset::device::kFirstInstanceSize) % (2 * sizeof(void*)) != 0;
    FillHooks(
        &At<void*>(device, has_osdi ? offset::device::kHooksWithOsdi : offset::device::kHooks));
    if (TheHost().has_klu)
      FillKluHooks(&At<void*>(device, written + offset::device::kKluHooksAfterInstanceSize));
    return &records.zero;
  }
  At<const char*>(device, offset::device::kName) = "sdastrip_refused";
  static_cast<void>(std::fputs(
      "sdastrip: error: the plugin was not loaded: this ngspice was built with unknown options\n",
      stderr));
  return &records.zero;
}

void** FunctionTableVariable() noexcept {
  static void* refused = nullptr;
  return TheRecords().device_count == 0 ? &refused : reinterpret_cast<void**>(&TheHost().functions);
}

}  // namespace sdastrip::host
