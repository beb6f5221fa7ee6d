// Mesh lines along one axis, closer and closer towards the metal's faces.
#pragma once

#include <vector>

namespace sdastrip {

struct Grading {
  double outside = 0.0;  // The size of the cells that touch a face.
  double inside = 0.0;
  double ratio = 0.0;  // Of one cell to the one before.
};

// `faces` ascend and lie within [from, to]; metal and no metal take turns between them, starting
// as `starts_in_metal` says. Those `marks` that are in range become lines too.
std::vector<double> GradedAxis(double from, double to, const std::vector<double>& faces,
                               bool starts_in_metal, std::vector<double> marks,
                               const Grading& grading);

}  // namespace sdastrip
