// A mirrored mesh as two meshes of half its width, for even and for odd fields.
#pragma once

#include "sda/thick/mesh.h"

namespace sdastrip {

struct MeshPart {
  Mesh mesh;  // Without twins.
  // The whole line's L is the sum over its parts of shares L shares^T, and so is 1/C.
  Matrix shares;
};

// The mesh itself, if it has no twins or a conductor and its twin lie on the same side.
std::vector<MeshPart> SplitBySymmetry(Mesh mesh);

}  // namespace sdastrip
