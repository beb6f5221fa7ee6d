// From the parameters as given to a checked line with its defaults filled in, and back.
#pragma once

#include <string>
#include <vector>

#include "models/parameters.h"
#include "sda/cross_section.h"
#include "sda/diagnostic.h"

namespace sdastrip {

struct FitOptions {
  double band = 0.0;  // fmax; zero leaves the choice to the fit.
  double tolerance = 1e-3;

  bool operator==(const FitOptions&) const = default;
};

struct Line {
  CrossSection section;    // Empty if a table stands in for it.
  std::string table_path;  // As written.
  double length = 0.0;     // Zero if not given.
  FitOptions fit;

  bool operator==(const Line&) const = default;
};

// Throws InputError for a broken rule. Warns of values that have no effect or look like unit slips.
Line ResolveLine(const Card& card, Diagnostics& diagnostics);

// Throws InputError unless the line has a length.
void RequireLength(const Line& line);

// Throws InputError if the section cannot be solved at this frequency; `item` names it.
void RequireSolvable(const CrossSection& section, std::string_view item, double frequency);

// Every parameter that bears on the line. Resolving it gives the same line.
Card CardOf(const Line& line);

}  // namespace sdastrip
