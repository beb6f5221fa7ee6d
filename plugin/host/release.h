// What differs between the releases of ngspice, on x86-64 Linux.
#pragma once

#include <optional>
#include <string_view>

namespace sdastrip::host {

inline constexpr int kOldestRelease = 39;
inline constexpr int kNewestRelease = 46;

// The first release to compute the noise figure of .sp correctly.
inline constexpr int kNoiseFigureRelease = 43;

struct Release {
  int number;
  int landmark_slot;  // The first of three equal slots in the host's function table.
  int instance_size;
  int parameter_info_size;
  int port_shift;        // Of a port's nodes and matrix cells.
  int mode_offset;       // In the circuit.
  int stop_time_offset;  // In the circuit.
  int card_text_offset;  // In the record of a netlist line.
};

// Empty for a version that is not supported, such as a snapshot between releases.
std::optional<Release> FindRelease(std::string_view version);

}  // namespace sdastrip::host
