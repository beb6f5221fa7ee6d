// Biquadratic finite elements over the true outline of a section: a grid of rows and columns that
// leans with the etched faces. The same mesh also holds the section with thin metal and a flat
// mask.
#pragma once

#include <array>
#include <vector>

#include "sda/geometry/section_values.h"
#include "sda/numerics/matrix.h"

namespace sdastrip {

// What a node or a cell belongs to; strips count from 0.
inline constexpr int kNoMetal = -1;
inline constexpr int kGrounded = -2;

enum class Outline { kThick, kThin };

using CellMatrix = Eigen::Matrix<double, 9, 9>;

struct MeshCell {
  std::array<Index, 9> nodes{};  // Ascending.
  CellMatrix stiffness;          // The integral of grad u . grad v.
  CellMatrix mass;               // The integral of u v; only in metal.
  int metal = kNoMetal;
  std::array<Material, 2> materials;  // By Outline.
};

struct Mesh {
  Index strips = 0;
  std::vector<MeshCell> cells;
  std::array<std::vector<int>, 2> owners;  // By Outline and node. The outer boundary is grounded.
  std::vector<bool> is_outer;
  Vector shield_lengths;  // How much of the ground, cover and walls each node stands for.

  Index rows = 0;  // Of nodes; they are numbered column by column.
  bool is_mirrored = false;

  Index Nodes() const { return shield_lengths.size(); }
  Index Bandwidth() const { return 2 * rows + 2; }
  // Of a mirrored mesh only the left half is solved, with its middle column.
  Index SolvedNodes() const { return is_mirrored ? (Nodes() + rows) / 2 : Nodes(); }
};

// With a refinement of 1, L and C are good to about 0.1 %; each unit more about doubles the lines.
Mesh MakeMesh(const SectionValues& section, double refinement);

// The x and y of each node of that mesh, in two columns.
Matrix NodePlaces(const SectionValues& section, double refinement);

}  // namespace sdastrip
