#include "cli/spice/signal_types.h"

#include <algorithm>
#include <array>

#include "sda/base/text.h"

namespace sdastrip::cli {
namespace {

struct SignalType {
  std::string_view name;
  std::string_view unit;
};

// In the order of ngspice's own numbers.
constexpr std::array kSignalTypes = std::to_array<SignalType>({{"notype", ""},
                                                               {"time", "s"},
                                                               {"frequency", "Hz"},
                                                               {"voltage", "V"},
                                                               {"current", "A"},
                                                               {"voltage-density", "V/sqrt(Hz)"},
                                                               {"current-density", "A/sqrt(Hz)"},
                                                               {"voltage^2-density", "V^2/Hz"},
                                                               {"current^2-density", "A^2/Hz"},
                                                               {"voltage^2", "V^2"},
                                                               {"current^2", "A^2"},
                                                               {"pole", "rad/s"},
                                                               {"zero", "rad/s"},
                                                               {"s-param", ""},
                                                               {"temp-sweep", "degC"},
                                                               {"res-sweep", "ohm"},
                                                               {"impedance", "ohm"},
                                                               {"admittance", "S"},
                                                               {"power", "W"},
                                                               {"phase", "rad"},
                                                               {"decibel", "dB"},
                                                               {"capacitance", "F"},
                                                               {"charge", "C"},
                                                               {"temperature", "degC"}});

// `name` is in lower case. Empty for a true voltage.
std::string_view TrueType(std::string_view name, std::string_view title) {
  const auto is_entry_of = [&](std::string_view matrix) {
    return name.starts_with(matrix) && Words(name.substr(matrix.size()), "_").size() == 2 &&
           name.find_first_not_of("0123456789_", matrix.size()) == std::string_view::npos;
  };
  if (title == "SP Analysis") {
    if (is_entry_of("s_") || name == "sopt") return "s-param";
    if (is_entry_of("y_")) return "admittance";
    if (is_entry_of("z_") || name == "rn") return "impedance";
    if (is_entry_of("cy_")) return "current^2-density";
    if (name == "nf" || name == "nfmin") return "decibel";
  }
  if (title == "Transfer Function")
    return name.find("put_impedance") < name.size() ? "impedance" : "notype";
  if (title == "Pole-Zero Analysis") return name.starts_with("pole") ? "pole" : "zero";
  return title == "Sensitivity Analysis" ? "notype" : "";
}

}  // namespace

bool IsScale(std::string_view name) {
  return name == "time" || name == "frequency" || name.ends_with("-sweep");
}

Signal DescribeVector(const std::string& name, int type, std::string_view title) {
  const SignalType* own = &kSignalTypes[type >= 0 && type < std::ssize(kSignalTypes) ? type : 0];
  Signal signal{name};
  if (name.starts_with("V(")) signal.name.front() = 'v';
  if (name.ends_with("#branch")) signal.name = "i(" + name.substr(0, name.rfind('#')) + ")";
  if (own->unit == "V" && !IsScale(name)) {
    const std::string_view true_type = TrueType(Lower(name), title);
    if (name.find('(') == std::string::npos)
      (true_type.empty() ? signal.name : signal.voltage_name) = "v(" + name + ")";
    for (const SignalType& other : kSignalTypes) {
      if (other.name == true_type) own = &other;
    }
  }
  signal.unit = own->unit;
  signal.type = own->name;
  return signal;
}

}  // namespace sdastrip::cli
