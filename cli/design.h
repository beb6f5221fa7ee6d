// What the design verbs share: one parameter is varied until an objective is zero, or least.
#pragma once

#include "cli/line_input.h"

namespace sdastrip::cli {

struct Goal {
  std::string wish;  // Such as "equalises the speeds".
  std::string key;   // Of the objective, in CSV and JSON.
  Column quantity;   // What the objective plus `offset` is.
  double offset = 0.0;
  double tolerance = 0.0;
  bool minimise = false;  // The objective has no roots; its least value is the solution.
  // Throws InputError if the line is of a kind that the goal does not apply to. It solves nothing.
  std::function<void(const LineSource& line)> require;
  std::function<double(LineSource& line, double frequency, Diagnostics& diagnostics)> objective;
};

std::vector<Option> DesignOptions(const std::vector<Option>& own);

// Searches at each frequency and sweep point, and reports. Returns whether each had a solution.
bool Design(const Arguments& arguments, const Goal& goal);

}  // namespace sdastrip::cli
