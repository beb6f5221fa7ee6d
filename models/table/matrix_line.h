// A line that is known by its matrices or by its data sheet, and has no cross-section.
#pragma once

#include <functional>

#include "models/table/line_table.h"

namespace sdastrip {

// Per metre. R = resistance + skin sqrt(f) and G = conductance + dielectric f, each with the
// reactance that makes it causal. L and C hold at the reference frequency.
struct MatrixLine {
  Matrix inductance;
  Matrix capacitance;
  Matrix resistance;
  Matrix conductance;
  Matrix skin;
  Matrix dielectric;
  double reference_frequency = kUsualFrequency;

  // Above 0 Hz.
  LineConstants At(double frequency) const;

  // The matrices, in the order above.
  std::array<const Matrix*, 6> Matrices() const;
  std::array<Matrix*, 6> Matrices();

  bool operator==(const MatrixLine& other) const;
};

// On a card, in that order.
inline constexpr std::array<std::string_view, 6> kMatrixNames{"l", "c", "r", "g", "rs", "gd"};

// Per metre, at the reference frequency.
struct ModeFigures {
  double impedance = 0.0;  // Its real part, per strip.
  double delay = 0.0;      // Of the phase.
  double attenuation = 0.0;
};

// From one mode, or from the even and the odd one of a pair. `skin_share` of the loss is the
// metal's.
MatrixLine LineOfFigures(const std::vector<ModeFigures>& modes, double skin_share,
                         double reference_frequency);

// The eps_eff of the fastest mode at the top of its table, where the loss has taken the most from L
// and C; zero or less if nothing is left.
double FrontPermittivity(const MatrixLine& line);

// Leaves room for a line in air whose figures are rounded to three digits.
inline constexpr double kLeastPermittivity = 0.98;

// Throws InputError, with the entry and the likely slip, if no line could have these matrices.
void RequirePossibleLine(const MatrixLine& line);

LineTable Tabulate(const MatrixLine& line);

// From under `bottom` to `top`, with a point at `anchor`.
LineTable TabulateFormula(const std::function<LineConstants(double)>& line, double anchor,
                          double top, double bottom = 1.0);

}  // namespace sdastrip
