// All roots of a costly function of one variable, within a range.
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace sdastrip {

// It gives NaN where it is not defined, and is called from several threads.
using Objective = std::function<double(double)>;

struct Sample {
  double place = 0.0;
  double value = 0.0;
};

struct Search {
  std::vector<Sample> scan;   // The valid points of the grid.
  std::vector<double> roots;  // Ascending.
  Sample nearest;             // Where the magnitude is least.
  std::vector<double> jumps;  // Where the sign changes without a root.
};

// Finds where the objective changes sign on the ascending grid, and pairs of roots that hide in a
// dip between its points. A jump across zero is no root: the magnitude must fall below `tolerance`.
// Empty if no point of the grid is valid.
std::optional<Search> FindRoots(const Objective& objective, const std::vector<double>& grid,
                                double tolerance, int threads);

}  // namespace sdastrip
