// What ngspice computed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/waveform.h"

namespace sdastrip::cli {

struct Signal {
  std::string name;  // Such as "time", "v(out)" or "i(v1)".
  std::string unit;
  std::vector<double> real;
  std::vector<double> imaginary;  // Empty for a real signal.
};

struct Analysis {
  std::string name;             // Such as "tran1".
  std::vector<Signal> signals;  // All of one length. A sweep's own variable comes first.

  bool IsSweep() const;

  // `probe` is a signal's name, a node, or "v(a,b)" for a difference. Throws InputError.
  Signal Find(std::string_view probe) const;
  Waveform WaveformOf(std::string_view probe) const;
};

// For the way from a child process to its parent.
std::string Pack(const Analysis& analysis);
std::vector<Analysis> Unpack(std::string_view bytes);

// ngspice's ASCII raw format.
std::string AsRawFile(std::string_view title, const std::vector<Analysis>& analyses);

}  // namespace sdastrip::cli
