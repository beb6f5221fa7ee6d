// Mesh lines along one axis, closer and closer towards the metal's faces.
#pragma once

#include <vector>

namespace sdastrip {

struct Grading {
  double size = 0.0;   // Of the cell that touches a face.
  double ratio = 0.0;  // Of one cell to the one before.
};

struct AxisFace {
  double place = 0.0;
  Grading before;
  Grading after;
  double slack = 0.0;  // How far it may move to join another.
};

// At least one of the faces must lie within (from, to).
// Those `marks` that are in range become lines too.
std::vector<double> GradedAxis(double from, double to, std::vector<AxisFace> faces,
                               std::vector<double> marks);

}  // namespace sdastrip
