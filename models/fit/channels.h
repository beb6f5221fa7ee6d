// Splits a line into groups of modes that a constant, real change of basis decouples.
#pragma once

#include <memory>
#include <vector>

#include "models/table/line_table.h"

namespace sdastrip {

struct Channel {
  // As in ChannelModel.
  Matrix currents;
  Matrix voltages;
  // In the channel's units: near the reference frequency L = C = diag(slowness).
  std::shared_ptr<const LineTable> table;
  bool is_slotline = false;
};

// Couplings that change no signal below `band` on a line of this length by 1e-5 are dropped.
std::vector<Channel> SplitIntoChannels(const LineTable& table, double length, double band);

// True for a single mode without loss or dispersion.
bool IsPureDelay(const Channel& channel);

}  // namespace sdastrip
