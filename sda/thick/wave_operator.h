// Maxwell's equations for a wave along a lossless line, in the unknowns of wave_unknowns.h. A mode
// makes the form A + beta^2 B stationary (Lee, Sun and Cendes 1991), where
//   A = |curl w|^2 / mur - k0^2 er |w - grad phi|^2,
//   B = |w - grad a|^2 / mur - k0^2 er (phi - a)^2.
// The value of B is the mode's power, and its derivative by a conductor's a that one's current.
#pragma once

#include "sda/numerics/band_matrix.h"
#include "sda/thick/wave_unknowns.h"

namespace sdastrip {

class WaveOperator {
 public:
  // The mesh must outlive the operator.
  WaveOperator(const Mesh& mesh, Outline outline, const SectionValues& section);

  const WaveUnknowns& Unknowns() const { return unknowns_; }

  // Factors the form's free part, and returns its image of 1 V on each signal.
  RowMatrix FactorInto(double wavenumber_squared, double propagation_squared,
                       BandMatrix& matrix) const;

  // B times each field.
  RowMatrix ApplyPower(double wavenumber_squared, const RowMatrix& fields) const;

 private:
  // Over the edge unknowns and then the nodal ones.
  using PairMatrix = Eigen::Matrix<double, 18, 18>;

  struct CellForms {
    PairMatrix electric;
    PairMatrix magnetic;
    CellMatrix curl;
    CellMatrix axial;
  };

  static CellForms FormsOf(const Trapezoid& shape, const Material& material);

  WaveUnknowns unknowns_;
  std::vector<CellForms> forms_;
};

}  // namespace sdastrip
