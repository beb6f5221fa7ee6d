#include <dlfcn.h>
#include <ngspice/sharedspice.h>

#include <algorithm>
#include <span>

#include "cli/spice/library.h"
#include "cli/spice/signal_types.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip::cli {
namespace {

std::vector<std::string> ListOf(char** entries) {
  std::vector<std::string> list;
  for (; entries != nullptr && *entries != nullptr; ++entries) list.emplace_back(*entries);
  return list;
}

// A node may have such a name, but asked for it, ngspice gives the first of a whole group.
bool IsGroupName(std::string_view name) {
  const std::string lower = Lower(name);
  return lower == "all" || lower == "allv" || lower == "alli" || lower == "ally" || lower == "alle";
}

void AddValue(double real, double imaginary, bool is_complex, Signal& signal) {
  signal.real.push_back(real);
  if (is_complex && !IsScale(signal.name)) signal.imaginary.push_back(imaginary);
}

Signal SignalOf(const std::string& name, const vector_info& vector, std::string_view title) {
  Signal signal = DescribeVector(name, vector.v_type, title);
  if (vector.v_realdata != nullptr)
    signal.real.assign(vector.v_realdata, vector.v_realdata + vector.v_length);
  for (int index = 0; vector.v_realdata == nullptr && index < vector.v_length; ++index)
    AddValue(vector.v_compdata[index].cx_real, vector.v_compdata[index].cx_imag, true, signal);
  return signal;
}

// From ngspice's order, which is the newest first. A control block may have left measurements
// beside the waveforms; they are dropped.
void PutInOrder(std::vector<Signal>& signals) {
  std::erase_if(signals, [](const Signal& signal) { return signal.real.empty(); });
  if (signals.empty()) return;
  std::reverse(signals.begin(), signals.end());
  std::stable_partition(signals.begin(), signals.end(),
                        [](const Signal& signal) { return IsScale(signal.name); });
  const std::size_t length = signals.front().real.size();
  std::erase_if(signals, [&](const Signal& signal) { return signal.real.size() != length; });
}

}  // namespace

template <class Function>
Function* NgspiceLibrary::Symbol(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr) throw ComputationError(Format("libngspice has no function {}", name));
  return reinterpret_cast<Function*>(address);
}

// NOLINTBEGIN(readability-non-const-parameter): the library fixes the types.
struct NgspiceLibrary::Callbacks {
  static NgspiceLibrary& Of(void* self) { return *static_cast<NgspiceLibrary*>(self); }

  static int OnLine(char* text, int /*id*/, void* self) {
    Of(self).listeners_.on_line(text);
    return 0;
  }

  static int OnStatus(char* text, int /*id*/, void* self) {
    if (Of(self).listeners_.on_status) Of(self).listeners_.on_status(text);
    return 0;
  }

  static int OnExit(int status, bool /*at_once*/, bool has_quit, int /*id*/, void* self) {
    if (Of(self).listeners_.on_exit) Of(self).listeners_.on_exit(status, has_quit);
    Of(self).has_given_up_ = true;
    return 0;
  }

  static int OnStart(vecinfoall* plot, int /*id*/, void* self) {
    NgspiceLibrary& library = Of(self);
    std::vector<Analysis>& recordings = library.recordings_;
    // A run that is resumed starts again here, with the values that it has.
    const auto& first = *static_cast<const vector_info*>(plot->vecs[0]->pdvec);
    const bool has_values = first.v_realdata != nullptr || first.v_compdata != nullptr;
    if (has_values && !recordings.empty() && recordings.back().name == plot->type) return 0;
    std::erase_if(recordings, [&](const Analysis& old) { return old.name == plot->type; });
    Analysis& analysis = recordings.emplace_back(Analysis{plot->type, {}, plot->name, true});
    library.recorded_signals_.clear();
    for (const vecinfo* const vector : std::span(plot->vecs, plot->veccount)) {
      // The record starts as vector_info does.
      const int type = static_cast<const vector_info*>(vector->pdvec)->v_type;
      analysis.signals.push_back(DescribeVector(vector->vecname, type, analysis.title));
      if (library.records_everything_ || IsGroupName(vector->vecname))
        library.recorded_signals_.push_back(vector->number);
    }
    return 0;
  }

  static int OnPoint(vecvaluesall* point, int /*count*/, int /*id*/, void* self) {
    for (const int index : Of(self).recorded_signals_) {
      const vecvalues& value = *point->vecsa[index];
      AddValue(value.creal, value.cimag, value.is_complex,
               Of(self).recordings_.back().signals[index]);
    }
    return 0;
  }
};
// NOLINTEND(readability-non-const-parameter)

NgspiceLibrary::NgspiceLibrary(Listeners listeners)
    : handle_(dlopen("libngspice.so.0", RTLD_LAZY)), listeners_(std::move(listeners)) {
  if (handle_ == nullptr)
    throw ComputationError("libngspice.so.0 was not found; install the package libngspice0");
  Symbol<decltype(ngSpice_Init)>("ngSpice_Init")(Callbacks::OnLine, Callbacks::OnStatus,
                                                 Callbacks::OnExit, Callbacks::OnPoint,
                                                 Callbacks::OnStart, nullptr, this);
}

void NgspiceLibrary::Command(std::string command) {
  if (!has_given_up_) Symbol<decltype(ngSpice_Command)>("ngSpice_Command")(command.data());
}

void NgspiceLibrary::LoadCircuit(std::vector<std::string> lines) {
  std::vector<char*> pointers;
  pointers.reserve(lines.size() + 1);
  for (std::string& line : lines) pointers.push_back(line.data());
  pointers.push_back(nullptr);
  if (!has_given_up_) Symbol<decltype(ngSpice_Circ)>("ngSpice_Circ")(pointers.data());
}

void NgspiceLibrary::SetInputFolder(const std::string& folder) {
  Symbol<char*(const char*)>("ngCM_Input_Path")(folder.c_str());
}

bool NgspiceLibrary::IsRunningInBackground() const {
  return Symbol<decltype(ngSpice_running)>("ngSpice_running")();
}

bool NgspiceLibrary::HasBegun(std::string_view kind) const {
  return std::any_of(recordings_.begin(), recordings_.end(),
                     [&](const Analysis& analysis) { return analysis.name.starts_with(kind); });
}

Analysis NgspiceLibrary::ReadAnalysis(std::string name) const {
  const auto recording = std::find_if(recordings_.begin(), recordings_.end(),
                                      [&](const Analysis& other) { return other.name == name; });
  const bool is_simulated = recording != recordings_.end();
  Analysis analysis{.name = name, .title = is_simulated ? recording->title : name};
  for (const std::string& vector :
       ListOf(Symbol<decltype(ngSpice_AllVecs)>("ngSpice_AllVecs")(name.data()))) {
    if (IsGroupName(vector)) {
      if (is_simulated) analysis.signals.push_back(recording->Find(vector));
      continue;
    }
    std::string full_name = Format("{}.{}", name, vector);
    if (const vector_info* const info =
            Symbol<decltype(ngGet_Vec_Info)>("ngGet_Vec_Info")(full_name.data()))
      analysis.signals.push_back(SignalOf(vector, *info, analysis.title));
  }
  return analysis;
}

std::vector<Analysis> NgspiceLibrary::Analyses() const {
  std::vector<std::string> live;
  if (!has_given_up_) live = ListOf(Symbol<decltype(ngSpice_AllPlots)>("ngSpice_AllPlots")());
  std::erase(live, "const");
  std::vector<Analysis> analyses;
  std::copy_if(recordings_.begin(), recordings_.end(), std::back_inserter(analyses),
               [&](const Analysis& recording) {
                 return records_everything_ &&
                        std::find(live.begin(), live.end(), recording.name) == live.end();
               });
  for (auto name = live.rbegin(); name != live.rend(); ++name)
    analyses.push_back(ReadAnalysis(*name));
  for (Analysis& analysis : analyses) PutInOrder(analysis.signals);
  std::erase_if(analyses, [](const Analysis& analysis) { return analysis.signals.empty(); });
  return analyses;
}

}  // namespace sdastrip::cli
