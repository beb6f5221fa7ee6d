#include "plugin/host/hooks.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "plugin/host/host.h"
#include "plugin/host/instance_state.h"
#include "plugin/host/messages.h"
#include "plugin/host/model.h"
#include "plugin/host/noise.h"
#include "sda/base/diagnostic.h"

namespace sdastrip::host {
namespace {

// The host's error codes.
constexpr int kBadParameter = 7;
constexpr int kUnsupported = 10;

// Places among SPICEdev's functions.
enum Hook : int {
  kSetParameterHook = 1,
  kLoadHook = 2,
  kSetupHook = 3,
  kUnsetupHook = 4,
  kSetupPolesHook = 5,
  kTemperatureHook = 6,
  kLimitStepHook = 7,
  kSmallSignalHook = 9,
  kAcceptHook = 10,
  kDeleteModelHook = 12,
  kDeleteInstanceHook = 13,
  kAskInstanceHook = 15,
  kAskModelHook = 16,
  kDistortionHook = 25,
  kNoiseHook = 26,
};

// Calls action(state, pins) for every working instance. Returns an error code if any has failed.
template <class Action>
int ForEachDevice(void* models, void* circuit, const Action& action) {
  int status = 0;
  ForEachInstance(models, [&](void* /*model*/, void* instance) {
    InstanceState* const state = FindState(instance);
    const bool worked = status == 0 && state != nullptr && state->device &&
                        Attempt(*state, [&] { action(*state, Pins(instance, circuit)); });
    if (worked) return;
    if (status == 0 && state != nullptr) state->device.reset();
    status = kBadParameter;
  });
  Deliver(models, circuit);
  return status;
}

// A build with other options than those known would be misread; these values give it away.
void RequireKnownLayout(void* circuit) {
  const Host& host = TheHost();
  constexpr int kFirstSlot = 45;  // Around the landmarks of all known releases.
  constexpr int kLastSlot = 56;
  int slot = kFirstSlot;
  while (slot < kLastSlot && !(host.functions[slot] == host.functions[slot + 1] &&
                               host.functions[slot] == host.functions[slot + 2]))
    ++slot;
  const int largest_order = At<int>(circuit, offset::circuit::kLargestOrder);
  const int method = At<int>(circuit, offset::circuit::kIntegrationMethod);
  if (slot != host.release.landmark_slot || *host.instance_size != host.release.instance_size ||
      largest_order < 1 || largest_order > 6 || method < 1 || method > 2) {
    throw std::runtime_error("this ngspice calls itself " + host.simulator.version +
                             ", but is not laid out like that release");
  }
}

int SetParameter(int index, void* value, void* model) {
  KeepCardText(model);
  ForEachInstanceOf(model, [](void* instance) {
    if (InstanceState* const state = FindState(instance)) state->is_altered = true;
  });
  return TheHost().Call(kSetModelParameter, index, value, model);
}

// A bad card is reported by Temperature, which follows at once: no message can be sent from here.
int Setup(void* matrix, void* models, void* circuit, int* state_count) {
  if (!AttemptFor(models, [&] { RequireKnownLayout(circuit); })) {
    Deliver(nullptr, nullptr);
    return kUnsupported;
  }
  if (const int status = TheHost().Call(kGenericSetup, matrix, models, circuit, state_count))
    return status;
  StartRun();
  void* failed_model = nullptr;
  ForEachInstance(models, [&](void* model, void* instance) {
    FreeState(instance);
    const bool exists = AttemptFor(model, [&] { CreateState(model, instance); });
    if (!exists || model == failed_model) return;
    InstanceState& state = *FindState(instance);
    const bool worked = Attempt(state, [&] {
      state.device = TheHost().type.create(ReadModelCard(model, instance), state.outbox);
    });
    if (!worked) failed_model = model;
  });
  return 0;
}

// The host also calls this after altermod, and would exit on an error then.
int Temperature(void* models, void* circuit) {
  bool follows_setup = false;
  ForEachInstance(models, [&](void* /*model*/, void* instance) {
    if (InstanceState* const state = FindState(instance))
      follows_setup |= std::exchange(state->is_new, false);
  });
  return follows_setup
             ? ForEachDevice(models, circuit, [](InstanceState& /*state*/, const Pins& /*pins*/) {})
             : 0;
}

int Unsetup(void* models, void* circuit) {
  ForEachInstance(models, [](void* /*model*/, void* instance) { FreeState(instance); });
  return TheHost().Call(kGenericUnsetup, models, circuit);
}

int DeleteInstance(void* instance) {
  FreeState(instance);
  return TheHost().Call(kDeleteInstance, instance);
}

// In a transient the host would take an error for non-convergence, so Accept returns it.
int Load(void* models, void* circuit) {
  const int status = ForEachDevice(models, circuit, [&](InstanceState& state, const Pins& pins) {
    state.device->Load(Circuit(circuit), pins);
  });
  return Circuit(circuit).IsStepping() ? 0 : status;
}

int LoadSmallSignal(void* models, void* circuit) {
  return ForEachDevice(models, circuit, [&](InstanceState& state, const Pins& pins) {
    state.device->LoadSmallSignal(Circuit(circuit), pins);
  });
}

int LimitStep(void* models, void* circuit, double* step) {
  if (!Circuit(circuit).IsStepping()) return 0;
  return ForEachDevice(models, circuit, [&](InstanceState& state, const Pins& /*pins*/) {
    *step = std::min(*step, state.device->StepLimit());
  });
}

int Accept(void* circuit, void* models) {
  return ForEachDevice(models, circuit, [&](InstanceState& state, const Pins& pins) {
    if (std::exchange(state.is_altered, false)) {
      state.outbox.push_back(
          {Severity::kWarning,
           Describe({Code::kAltermod,
                     "altermod takes effect in the next analysis, not in a resumed one"})});
    }
    state.device->Accept(Circuit(circuit), pins);
  });
}

int Noise(int mode, int operation, void* models, void* circuit, void* sweep,
          double* total_density) {
  constexpr int kDensities = 1;
  constexpr int kCalculate = 2;
  if (mode != kDensities || operation != kCalculate) return 0;
  return ForEachDevice(models, circuit, [&](InstanceState& state, const Pins& pins) {
    if (Circuit(circuit).PortCount() > 0) return state.device->AddPortNoise(Circuit(circuit), pins);
    const double density = state.device->NoiseDensity(Circuit(circuit), pins);
    *total_density += density;
    state.noise.Add(density, sweep);
  });
}

int Refuse(void* models, void* circuit, const char* text) {
  AttemptFor(models, [&] { throw std::runtime_error(text); });
  Deliver(circuit != nullptr ? models : nullptr, circuit);
  return kUnsupported;
}

// The host has freed its matrix by now, so the message cannot go by way of its loader.
int SetupPolesAndZeros(void* /*matrix*/, void* models, void* /*circuit*/, int* /*state_count*/) {
  return Refuse(models, nullptr, ".pz is not supported: a line has infinitely many poles; use .ac");
}

int Distortion(int /*mode*/, void* models, void* circuit) {
  return Refuse(models, circuit, ".disto is not supported; use .tran with .four");
}

// The host's own function crashes on a parameter that was not given.
int AskModel(void* circuit, void* model, int index, void* value) {
  const std::vector<ParameterSpec>& parameters = TheHost().type.parameters;
  if (index < 0 || index >= std::ssize(parameters)) return kBadParameter;
  if (IsGiven(model, index)) return TheHost().Call(kAskModel, circuit, model, index, value);
  std::memset(value, 0, offset::values::kElementSize);
  if (parameters[index].kind == ValueKind::kText) At<char*>(value, 0) = strdup("");
  return 0;
}

template <int kSlot, class... Arguments>
int Forward(Arguments... arguments) {
  return TheHost().Call(kSlot, arguments...);
}

template <int kOffset>
int BindKlu(void* models, void* circuit) {
  return TheHost().Call(TheHost().release.landmark_slot + kBindKlu + kOffset, models, circuit);
}

template <class Function>
void* Erased(Function* function) {
  return reinterpret_cast<void*>(function);
}

}  // namespace

void FillHooks(void** table) {
  table[kSetParameterHook] = Erased(SetParameter);
  table[kLoadHook] = Erased(Load);
  table[kSetupHook] = Erased(Setup);
  table[kUnsetupHook] = Erased(Unsetup);
  table[kSetupPolesHook] = Erased(SetupPolesAndZeros);
  table[kTemperatureHook] = Erased(Temperature);
  table[kLimitStepHook] = Erased(LimitStep);
  table[kSmallSignalHook] = Erased(LoadSmallSignal);
  table[kAcceptHook] = Erased(Accept);
  table[kDeleteModelHook] = Erased(Forward<kDeleteModel, void*>);
  table[kDeleteInstanceHook] = Erased(DeleteInstance);
  table[kAskInstanceHook] = Erased(Forward<kAskInstance, void*, void*, int, void*, void*>);
  table[kAskModelHook] = Erased(AskModel);
  table[kDistortionHook] = Erased(Distortion);
  table[kNoiseHook] = Erased(Noise);
}

void FillKluHooks(void** table) {
  table[0] = Erased(BindKlu<0>);
  table[1] = Erased(BindKlu<1>);
  table[2] = Erased(BindKlu<2>);
}

}  // namespace sdastrip::host
