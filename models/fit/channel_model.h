// The fitted model of one group of modes.
#pragma once

#include <memory>

#include "models/fit/rational.h"
#include "models/table/line_table.h"
#include "models/table/network.h"

namespace sdastrip {

// A group of modes that does not couple to the others, in units that make its impedance about 1.
// At each end, with v the voltage behind `end_impedance`, i = Yc v - H (Yc v + i) of the other end.
struct ChannelModel {
  Matrix currents;  // Port currents are currents * i, and v is currents^T * port voltages.
  Matrix voltages;  // The dual basis: port voltages are voltages * v.
  RationalMatrix admittance;
  RationalMatrix propagation;
  RationalMatrix end_impedance;  // Carries the DC resistance, which would make Yc vanish at DC.
  double delay = 0.0;
  double spread = 0.0;  // How long after the delay a wave may still be arriving.
  // Across each end, outside `end_impedance`: the conductance at DC, if the line has any.
  std::optional<RationalMatrix> end_admittance;
  // What it was fitted to, in the same units.
  std::shared_ptr<const LineTable> table;
  double length = 0.0;

  // H with its delay.
  ComplexMatrix TransferAt(double frequency) const;

  HalfLines HalvesAt(double frequency) const;
  // The same, given Yc and H there.
  HalfLines HalvesAt(double frequency, const ComplexMatrix& characteristic,
                     const ComplexMatrix& transfer) const;
};

}  // namespace sdastrip
