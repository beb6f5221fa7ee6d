// What ngspice computed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sda/numerics/waveform.h"

namespace sdastrip::cli {

struct Signal {
  std::string name;  // Such as "time", "v(out)" or "i(v1)".
  std::string unit;
  std::vector<double> real;
  std::vector<double> imaginary;  // Empty for a real signal.
  std::string type = "notype";    // As a raw file names it.
  std::string voltage_name;  // Such as "v(NF)", where ngspice takes for a voltage what is none.
};

// The nodes of "a", "v(a)" or "v(a,b)", in lower case; none for any other probe.
std::vector<std::string> NodesOf(std::string_view probe);

struct Analysis {
  std::string name;             // Such as "tran1".
  std::vector<Signal> signals;  // All of one length. A sweep's own variable comes first.
  std::string title;            // Such as "Transient Analysis".
  bool was_destroyed = false;   // By the deck's own commands.

  bool IsSweep() const;

  // `probe` is a signal's name, a node, or "v(a,b)" for a difference. Throws InputError.
  Signal Find(std::string_view probe) const;
  Waveform WaveformOf(std::string_view probe) const;
};

}  // namespace sdastrip::cli
