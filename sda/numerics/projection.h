// The nearest point of a polyhedron, found through the dual problem by an active-set method
// (Lawson and Hanson 1974) that keeps its factorisation as cuts are added.
#pragma once

#include <vector>

#include "sda/numerics/matrix.h"

namespace sdastrip {

// The half-space Re(rows^T X columns) <= bound of real matrices X. Keeping the normal as two
// vectors makes a product of two normals cost their lengths' sum, not their product.
struct Cut {
  ComplexVector rows;
  ComplexVector columns;
  double bound = 0.0;

  double ValueAt(const Matrix& point) const;
};

class Projection {
 public:
  // The search ends for good after about `most_work` multiplications.
  Projection(Matrix origin, double most_work);

  void Add(Cut cut);
  Index CutCount() const { return std::ssize(cuts_); }

  // The point nearest to the origin that satisfies the cuts so far.
  const Matrix& Solve();

  // False if the last Solve ran out of passes or work with cuts still violated.
  bool HasConverged() const { return has_converged_; }
  bool IsSpent() const { return work_left_ <= 0.0; }

 private:
  bool ActivateIfViolated(Index cut);
  void Deactivate(Index position);
  void Rebalance();
  void MoveToMultipliers();

  Matrix origin_;
  Matrix point_;
  double work_left_;
  std::vector<Cut> cuts_;  // Normals have unit length.
  std::vector<double> origin_violations_;
  std::vector<Index> active_;
  Vector multipliers_;
  bool has_converged_ = true;
  Matrix factor_;  // Upper Cholesky factor of the active normals' Gram matrix, with room to grow.
  Vector reduced_violations_;  // Those of the active cuts, solved with the factor's transpose.
};

}  // namespace sdastrip
