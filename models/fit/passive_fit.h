// A length of line as a passive, causal model: the method of characteristics with a rational
// characteristic admittance Yc, and a propagation H that is a delay times a rational matrix.
#pragma once

#include <vector>

#include "models/fit/rational.h"
#include "models/table/line_table.h"
#include "models/table/network.h"

namespace sdastrip {

struct FitOptions {
  double band = 0.0;  // fmax; zero leaves the choice to the fit.
  double tolerance = 1e-3;

  bool operator==(const FitOptions&) const = default;
};

// A group of modes that does not couple to the others, in units that make its impedance about 1.
// At each end, with v the voltage behind `end_impedance`, i = Yc v - H (Yc v + i) of the other end.
struct ChannelModel {
  Matrix currents;  // Port currents are currents * i, and v is currents^T * port voltages.
  RationalMatrix admittance;
  RationalMatrix propagation;
  RationalMatrix end_impedance;  // Carries the DC resistance, which would make Yc vanish at DC.
  double delay = 0.0;
  double spread = 0.0;  // How long after the delay a wave may still be arriving.
  // Across each end, outside `end_impedance`: the conductance at DC, if the line has any.
  std::optional<RationalMatrix> end_admittance;
};

struct PassiveFit {
  std::vector<ChannelModel> channels;
  Matrix dc_conductance;  // Between the ends.
  Matrix dc_leakage;      // At each end.
  double band = 0.0;      // Infinite for a line that is a pure delay.
  // The largest error of any port voltage, between matched ends, for a 1 V Gaussian of half
  // width 1 / band or any slower signal.
  double error = 0.0;
  Diagnostics diagnostics;  // Of a missed tolerance, and of every fall-back.
};

// Throws InputError if the line is too many wavelengths long for the band.
PassiveFit FitLine(const LineTable& table, double length, const FitOptions& options, int threads);

// The model's own S-parameters at the line's ports.
Blocks<Complex> Scattering(const PassiveFit& fit, double frequency, double reference);

// One line that gives the band, the order and the error.
std::string DescribeFit(const PassiveFit& fit);

}  // namespace sdastrip
