// The values that make a cross-section match a measurement.
#pragma once

#include "models/analysis/measured_line.h"
#include "models/line_spec.h"

namespace sdastrip {

struct MaterialUnknowns {
  std::vector<std::string> names;
  // For a factor on each one's starting value. It throws InputError if that is not allowed.
  std::function<LineSpec(const Vector& factors)> line_at;
};

struct MaterialFit {
  Vector factors;
  Vector uncertainties;  // Of those, at one sigma.
  LineFunction line;
  Misfit misfit;
};

// It warns of unknowns that the data cannot tell, or tell apart, and of a poor match.
MaterialFit FitMaterials(const Measurement& measurement, const MeasuredLine& measured,
                         const MaterialUnknowns& unknowns, int threads, Diagnostics& diagnostics);

}  // namespace sdastrip
