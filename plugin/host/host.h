// What is learnt about the host while it loads the plugin. Constant from then on.
#pragma once

#include "plugin/host/device.h"
#include "plugin/host/release.h"
#include "plugin/host/simulator.h"

namespace sdastrip::host {

// Places in the host's function table.
enum Slot : int {
  kFindModel = 1,
  kGenericSetup = 3,
  kGenericUnsetup = 4,
  kGenericLoad = 5,
  kSetModelParameter = 6,
  kAskInstance = 7,
  kAskModel = 8,
  kDeleteInstance = 11,
  kDeleteModel = 12,
  kSendMessage = 35,
};

// The same, counted from Release::landmark_slot.
enum LateSlot : int { kNetlistFolder = -2, kBindKlu = 11 };

struct Host {
  Simulator simulator;
  Release release{};
  bool has_klu = false;
  DeviceType type{};
  void** functions = nullptr;  // Written by the host.
  const int* instance_size = nullptr;

  template <class Result = int, class... Arguments>
  Result Call(int slot, Arguments... arguments) const {
    return reinterpret_cast<Result (*)(Arguments...)>(functions[slot])(arguments...);
  }
};

inline Host& TheHost() {
  static Host host;
  return host;
}

}  // namespace sdastrip::host
