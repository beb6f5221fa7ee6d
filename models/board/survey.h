// Routes cut into cells, each with one cross-section, and those cross-sections solved.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "models/board/cutter.h"
#include "models/board/discontinuities.h"
#include "models/board/solved_profile.h"

namespace sdastrip {

// Runs task(0) .. task(count - 1), perhaps in parallel. `work` says what they are, for progress.
using ForEach =
    std::function<void(std::string_view work, Index count, const std::function<void(Index)>& task)>;

// One for all cells that are alike.
struct BoardSection {
  Profile profile;
  std::optional<SolvedProfile> solved;
  std::string failure;  // Why it could not be solved.
};

// Part of a branch, as one signal of a section. It runs backward if `to` is before `from`.
struct Strand {
  int route = 0;
  int branch = 0;
  double from = 0.0;
  double to = 0.0;
  int signal = 0;

  Span Extent() const { return {std::min(from, to), std::max(from, to)}; }
};

struct Cell {
  const BoardSection* section = nullptr;
  Strand own;
  std::vector<Strand> neighbours;  // Each starts and ends beside the cell's own start and end.
  LayersAround covers{};           // See View.
  LineValues values;               // Of its own strand.

  double Length() const { return own.to - own.from; }
  double Impedance() const { return section->solved->Impedance(own.signal, own.signal); }
  double Delay() const { return section->solved->Delay(own.signal) * Length(); }
};

// The lines are shortened by what the corner lacks in inductance, and a capacitor makes up for what
// that takes from their capacitance.
struct Corner {
  double position = 0.0;
  double reach = 0.0;  // On each side, over which the shortening is spread.
  double shortening = 0.0;
  double capacitance = 0.0;
  Discontinuity model;
};

struct SurveyedBranch {
  std::vector<Cell> cells;  // In order, from end to end.
  std::vector<Corner> corners;

  const Cell& CellAt(double position) const;
  // Less its share of the corners' shortening.
  double LengthOf(Span extent) const;
};

struct Survey {
  std::vector<std::unique_ptr<BoardSection>> sections;
  std::vector<std::vector<SurveyedBranch>> routes;  // Empty for one that was not asked for.
  std::vector<std::string> failures;                // By route: why a cell has no solution.
};

// Finds the cells of these routes, which see only each other.
Survey CutRoutes(const Board& board, const std::vector<int>& routes, Neighbourhood neighbourhood,
                 const ForEach& for_each);

// Gives the cells of these routes their values and corners, or the route a failure.
void SolveRoutes(const Board& board, const std::vector<int>& routes, const ForEach& for_each,
                 Survey& survey);

LocalLine LocalLineOf(const Board& board, const Cell& cell);

}  // namespace sdastrip
