// One transient of a line: its stepper, from the operating point to the host's equations.
#pragma once

#include "models/stepping/line_stepper.h"
#include "plugin/port_map.h"

namespace sdastrip {

// As PortMap has them.
struct OperatingPoint {
  Matrix voltages;
  Vector branch_currents;
};

// No method allocates once the stepper's history is full.
class LineTransient {
 public:
  // `leakage` and `added_resistance` are those of the line's DcNetwork. The ports must outlive it.
  LineTransient(const PassiveFit& fit, OperatingPoint rest, const Matrix& leakage,
                double added_resistance, PortMap& ports);

  void Load(const host::Circuit& circuit, const host::Pins& pins);
  double StepLimit(const host::Pins& pins);
  // Returns the waves that went into the line.
  const Matrix& Accept(const host::Pins& pins);

  // Gives the ports the present stamp again.
  void Restamp(const host::Pins& pins) { ports_.SetStamp(stamp_, pins, true); }

 private:
  void MakeStamp(const host::Circuit& circuit, const host::Pins& pins);
  const Matrix& Departures(const host::Pins& pins);

  LineStepper stepper_;
  PortMap& ports_;
  OperatingPoint rest_;
  Matrix rest_leakage_;
  double added_resistance_;
  double time_ = 0.0;
  double trial_time_ = 0.0;
  bool is_first_order_ = true;
  int first_order_steps_ = 0;  // In a row, before the one that is tried.
  double pivot_impedance_;     // The least branch impedance that the host's pivots have met.

  LineStamp<double> stamp_;
  Matrix impedance_;  // The stamp's, without the added resistance.
  // The sources' parts that change only with the stamp.
  Matrix steady_currents_;
  Vector steady_voltages_;
  // Scratch.
  Matrix currents_;
  Vector voltages_;
  Matrix departures_;
  Matrix square_;
};

}  // namespace sdastrip
