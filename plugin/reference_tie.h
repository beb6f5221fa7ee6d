// Holds a side of the circuit that floats. The line does not join its two references, so such a
// side has no voltage against the other, and the host's matrix is singular. A conductance between
// the references cures that, and changes nothing as long as no current flows through it.
#pragma once

namespace sdastrip {

class ReferenceTie {
 public:
  // Before each solution of the host's, with the voltage across the tie in the last one.
  void Update(double voltage, bool is_stepping);

  // For references that are one node.
  void Open() { state_ = State::kOpen; }

  // The tie's current is Conductance() * (voltage - Offset()).
  double Conductance() const;
  double Offset() const;
  // An analysis of small signals is solved only once, so its tie must be harmless unchecked.
  double SmallSignalConductance() const;

  // Whether a side was found to float.
  bool IsHolding() const { return state_ == State::kHolding; }

 private:
  // The first solution of an operating point pulls the references apart. Only if that takes no
  // current does a side float.
  enum class State { kNew, kProbing, kHolding, kOpen };

  State state_ = State::kNew;
};

}  // namespace sdastrip
