// The operator -div(a grad u) + b u on the solved part of a mesh, with a and b constant in each
// cell.
#pragma once

#include <functional>

#include "sda/numerics/band_matrix.h"
#include "sda/thick/mesh.h"

namespace sdastrip {

// Fields are columns, with a row for each solved node.
using Fields = RowMatrix;

struct CellWeights {
  double across = 0.0;  // a, for the field along x.
  double up = 0.0;      // a, for the field along y.
  double mass = 0.0;    // b.
};

class FieldOperator {
 public:
  // The mesh must outlive the operator.
  FieldOperator(const Mesh& mesh, const std::function<CellWeights(const MeshCell&)>& weights);

  Fields Apply(const Fields& fields) const;

  // The same from only the cells with a corner among these nodes. That is all of it in the nodes'
  // own rows, and everywhere for fields that are zero off them.
  Fields ApplyAround(const std::vector<bool>& nodes, const Fields& fields) const;

  // The nodes that are held get rows of the identity.
  void FactorInto(const std::vector<bool>& held, BandMatrix& matrix) const;

  CellMatrix MatrixOfCell(std::size_t index) const;

 private:
  void AddImages(std::size_t index, const Fields& fields, Fields& images) const;

  const Mesh& mesh_;
  std::vector<CellWeights> weights_;
  InstructionSet instructions_ = BestInstructionSet();
};

// The fields for these sources that are zero at the held nodes. The last `odd_count` are also zero
// on the middle column of a mirrored mesh, where the others are free.
Fields SolveHeld(const Mesh& mesh, const BandMatrix& factor, const std::vector<bool>& held,
                 Index odd_count, Fields sources);

}  // namespace sdastrip
