#include "cli/spice/library.h"

#include <dlfcn.h>
#include <ngspice/sharedspice.h>

#include <algorithm>

#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {
namespace {

std::vector<std::string> ListOf(char** entries) {
  std::vector<std::string> list;
  for (; entries != nullptr && *entries != nullptr; ++entries) list.emplace_back(*entries);
  return list;
}

bool IsScale(std::string_view name) {
  return name == "time" || name == "frequency" || name.ends_with("-sweep");
}

Signal SignalOf(const std::string& name, const vector_info& vector) {
  const std::string unit = vector.v_type == 1   ? "s"
                           : vector.v_type == 2 ? "Hz"
                           : vector.v_type == 3 ? "V"
                           : vector.v_type == 4 ? "A"
                                                : "";
  Signal signal{name, unit};
  if (name.starts_with("V(")) signal.name.front() = 'v';
  if (unit == "V" && !IsScale(name) && name.find('(') == std::string::npos)
    signal.name = "v(" + name + ")";
  if (name.ends_with("#branch")) signal.name = "i(" + name.substr(0, name.rfind('#')) + ")";
  if (vector.v_realdata != nullptr)
    signal.real.assign(vector.v_realdata, vector.v_realdata + vector.v_length);
  for (int index = 0; vector.v_realdata == nullptr && index < vector.v_length; ++index) {
    signal.real.push_back(vector.v_compdata[index].cx_real);
    if (!IsScale(name)) signal.imaginary.push_back(vector.v_compdata[index].cx_imag);
  }
  return signal;
}

}  // namespace

template <class Function>
Function* NgspiceLibrary::Symbol(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr) throw ComputationError(Format("libngspice has no function {}", name));
  return reinterpret_cast<Function*>(address);
}

NgspiceLibrary::NgspiceLibrary(Listener listener)
    : handle_(dlopen("libngspice.so.0", RTLD_LAZY)), listener_(std::move(listener)) {
  if (handle_ == nullptr)
    throw ComputationError("libngspice.so.0 was not found; install the package libngspice0");
  // NOLINTBEGIN(readability-non-const-parameter): the library fixes the types.
  SendChar* const on_text = [](char* text, int /*id*/, void* self) {
    static_cast<NgspiceLibrary*>(self)->listener_(text);
    return 0;
  };
  SendStat* const on_status = [](char* text, int /*id*/, void* self) {
    if (std::string_view(text).ends_with('%'))
      static_cast<NgspiceLibrary*>(self)->listener_(Format("status {}", text));
    return 0;
  };
  // NOLINTEND(readability-non-const-parameter)
  ControlledExit* const on_exit = [](int /*status*/, bool /*at_once*/, bool /*asked*/, int /*id*/,
                                     void* self) {
    static_cast<NgspiceLibrary*>(self)->has_given_up_ = true;
    return 0;
  };
  Symbol<decltype(ngSpice_Init)>("ngSpice_Init")(on_text, on_status, on_exit, nullptr, nullptr,
                                                 nullptr, this);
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

Analysis NgspiceLibrary::ReadAnalysis(std::string name) const {
  std::vector<std::string> vectors =
      ListOf(Symbol<decltype(ngSpice_AllVecs)>("ngSpice_AllVecs")(name.data()));
  std::reverse(vectors.begin(), vectors.end());
  std::stable_partition(vectors.begin(), vectors.end(), IsScale);
  Analysis analysis{name};
  for (const std::string& vector : vectors) {
    std::string full_name = Format("{}.{}", name, vector);
    const vector_info* const info =
        Symbol<decltype(ngGet_Vec_Info)>("ngGet_Vec_Info")(full_name.data());
    if (info == nullptr || info->v_length == 0) continue;
    // A control block may leave measurements beside the waveforms.
    if (analysis.signals.empty() || std::ssize(analysis.signals.front().real) == info->v_length) {
      analysis.signals.push_back(SignalOf(vector, *info));
    }
  }
  return analysis;
}

std::vector<Analysis> NgspiceLibrary::Analyses() const {
  std::vector<Analysis> analyses;
  if (has_given_up_) return analyses;
  for (const std::string& name : ListOf(Symbol<decltype(ngSpice_AllPlots)>("ngSpice_AllPlots")())) {
    if (name == "const") continue;
    Analysis analysis = ReadAnalysis(name);
    if (!analysis.signals.empty()) analyses.insert(analyses.begin(), std::move(analysis));
  }
  return analyses;
}

}  // namespace sdastrip::cli
