// The unknowns of the full-wave field on a mesh.
//
// The field is E_t = w - grad phi across the line, and E_z proportional to phi - a along it. phi
// and a are nodal, and equal on each conductor; w is a second-order edge field. The gauge w_y = 0
// leaves one unknown for each vertical run between two pieces of metal: the voltage along it that
// phi does not account for. Holding that at zero joins the two pieces as vias would, and leaves the
// static field, which has no w, as it is.
#pragma once

#include <array>
#include <vector>

#include "sda/thick/mesh.h"

namespace sdastrip {

// Places in a field's vector. The edge unknowns are 3 i + j along x, for the slope i and the row j,
// and then one along y for each column.
struct CellUnknowns {
  const MeshCell* cell = nullptr;
  std::array<Index, 9> edges{};
  std::array<Index, 9> scalar{};
  std::array<Index, 9> axial{};
};

// A field's vector has the free unknowns, then phi and then a on each signal, and last one place
// for all that is held at zero.
struct WaveUnknowns {
  std::vector<CellUnknowns> cells;
  Index free = 0;
  Index signals = 0;
  Index bandwidth = 0;

  Index Held() const { return free + 2 * signals; }
};

// The mesh's planes must be endless, and its conductors the signals.
WaveUnknowns NumberWaveUnknowns(const Mesh& mesh, Outline outline, const SectionValues& section);

}  // namespace sdastrip
