// The stable interface of the sdastrip library. Units are SI, and time goes as exp(+jwt).
// line.h has the same and more for typed values.
#pragma once

#include <complex>
#include <string>
#include <vector>

namespace sdastrip {

// A list of rows.
template <class Scalar>
using Rows = std::vector<std::vector<Scalar>>;

struct LineMode {
  // "even" and "odd" for a symmetric pair; otherwise "mode1", the slowest, and so on.
  std::string name;
  double effective_permittivity = 0.0;
  std::complex<double> propagation;  // alpha + j beta.
  std::complex<double> impedance;    // By power and current; a slot's is by power and voltage.
  bool bound = true;
  // False for every mode of a point whose numbers must not be used. They may then be NaN.
  bool valid = true;
};

struct LineSolution {
  double frequency = 0.0;
  std::vector<LineMode> modes;
  // Per metre; the last two in Maxwell form.
  Rows<double> resistance;
  Rows<double> inductance;
  Rows<double> conductance;
  Rows<double> capacitance;
  // At 50 ohm, near ends first. Empty if the line has no length.
  Rows<std::complex<double>> scattering;
};

struct LineResults {
  std::vector<LineSolution> points;
  std::vector<std::string> warnings;  // A result that has any may be wrong.
};

// `line` holds name=value words as on the command line, such as {"w=0.6mm", "h=0.6mm", "er=9.7"}.
// Throws std::invalid_argument for bad input and std::runtime_error if no answer is found. It may
// be called from several threads at once.
[[gnu::visibility("default")]] LineResults SolveLine(const std::vector<std::string>& line,
                                                     const std::vector<double>& frequencies);

}  // namespace sdastrip
