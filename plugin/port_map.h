// Between a line's ports and the host's unknowns. These are 2N + 2 pins, at each end N strips and
// then their reference, and N branch currents, one along each strip from the near end to the far.
//
// A short line is nearly a wire. As a conductance it would swamp, in the host's sums, whatever else
// is on its nodes. So the branches carry the current through it, each with the equation
//   Z j - (near voltage - far voltage) = source,
// and only what is small is left as a conductance between the pins.
#pragma once

#include "plugin/host/device.h"
#include "plugin/reference_tie.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// A line as the host's matrix takes it. The pins draw alike * (near + far) / 2, and the near ones
// across * (near - far) + j more, which the far ones give back.
template <class Scalar>
struct LineStamp {
  MatrixOf<Scalar> alike;
  MatrixOf<Scalar> across;
  MatrixOf<Scalar> impedance;  // Z. Of branches that are not coupled only the diagonal counts.
};

// Signals have a row for each strip and two columns: half the sum of the two ends, and half their
// difference. The methods used in a transient do not allocate.
class PortMap {
 public:
  // Mutual impedances between the branches about double the host's work on a wide bus.
  PortMap(Index strips, bool couples_branches);

  bool CouplesBranches() const { return couples_branches_; }
  host::BranchPattern Pattern() const;

  const Matrix& Voltages(const host::Pins& pins);
  const Matrix& InitialVoltages(const host::Pins& pins);
  const Vector& BranchCurrents(const host::Pins& pins);
  // To the output of .noise, or to one port of .sp.
  ComplexMatrix NoiseGains(const host::Pins& pins, std::optional<int> port = std::nullopt) const;

  // The stamp holds for every Load until the next is set.
  void SetStamp(const LineStamp<double>& stamp, const host::Pins& pins, bool is_stepping);
  void Load(const host::Pins& pins) const;
  // Currents into the pins, in the two columns, and the right-hand sides of the branches.
  void LoadSources(const Matrix& currents, const Vector& voltages, const host::Pins& pins);
  void LoadSmallSignal(const LineStamp<Complex>& stamp, const host::Pins& pins) const;

  // Before each Load. Returns whether the stamp must be set again.
  bool TieReferences(const host::Pins& pins, bool is_stepping);
  bool HasFloatingSide() const { return tie_.IsHolding(); }

 private:
  template <class Scalar>
  void Spread(const LineStamp<Scalar>& stamp, double current_unit, MatrixOf<Scalar>& by_pin,
              std::vector<Scalar>& in_blocks) const;
  template <class Scalar>
  void AddTie(double conductance, MatrixOf<Scalar>& by_pin) const;

  int NearReference() const { return static_cast<int>(strips_); }
  int FarReference() const { return 2 * NearReference() + 1; }

  Index strips_;
  bool couples_branches_;
  double current_unit_ = 1.0;  // Of the last stamp.
  ReferenceTie tie_;
  Vector by_pin_;
  Matrix voltages_;
  Vector by_branch_;
  Matrix pin_conductance_;
  std::vector<double> block_values_;
};

}  // namespace sdastrip
