// The resistors at the ends of a bare line, which crosstalk and compare share.
#pragma once

#include "cli/arguments.h"
#include "sda/matrix.h"

namespace sdastrip::cli {

struct Terminations {
  double source = 50.0;
  double load = 50.0;

  explicit Terminations(const Arguments& arguments)
      : source(arguments.NotNegative("source", Quantity::kImpedance, 50.0)),
        load(arguments.NotNegative("load", Quantity::kImpedance, 50.0)) {}

  Vector ByPort(Index strips) const {
    return (Vector(2 * strips) << Vector::Constant(strips, source), Vector::Constant(strips, load))
        .finished();
  }

  static std::vector<Option> Options() {
    return {{"source", "OHMS", "at every near end; 50 by default"},
            {"load", "OHMS", "at every far end; 50 by default"}};
  }
};

// "near1" .. "farN".
inline std::string PortName(Index port, Index strips) {
  return (port < strips ? "near" : "far") + std::to_string(port % strips + 1);
}

}  // namespace sdastrip::cli
