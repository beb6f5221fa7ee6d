#include "sda/spectral/joined_nets.h"

#include "sda/numerics/elimination.h"

namespace sdastrip {
namespace {

// The parabola counts half where its curvature changes P by the first share, or where P has moved
// from its static value by the second. The removed modes are then too far away for it to reach.
constexpr double kMostBending = 0.15;
constexpr double kMostChange = 0.5;

// With a smaller share it changes nothing that a table could show.
constexpr double kLeastShare = 1e-4;

// The sum of the squares of its eigenvalues, in size.
template <class Scalar>
double SquaredSize(const MatrixOf<Scalar>& matrix) {
  return std::abs(matrix.cwiseProduct(matrix.transpose()).sum());
}

}  // namespace

// The strips' modes lie at e + T, where S - P T + Q T^2 = 0. The straight pencil with those modes
// and their powers has the value S - T^T Q T and the stiffness P - Q T - T^T Q.
template <class Scalar>
ReducedMatrix<Scalar> JoinNets(const ReducedMatrix<Scalar>& by_strip,
                               const std::function<MatrixOf<Scalar>()>& curvature_of,
                               const MatrixOf<Scalar>& static_stiffness, Scalar permittivity,
                               Index signals) {
  using Block = MatrixOf<Scalar>;
  const Block compliance = Inverse(by_strip.stiffness);
  Block steps = compliance.lazyProduct(by_strip.value);
  const double change = SquaredSize<Scalar>(
      Inverse(static_stiffness).lazyProduct(by_strip.stiffness - static_stiffness));
  const double remoteness = Square(change / Square(kMostChange));
  const Block curvature = remoteness * kLeastShare < 1.0 ? curvature_of() : Block(0.0 * steps);
  const double bending =
      SquaredSize<Scalar>(compliance.lazyProduct(Block(curvature.lazyProduct(steps))));
  const double share = 1.0 / (1.0 + bending / Square(kMostBending) + remoteness);
  steps = Inverse(Block(by_strip.stiffness - share * curvature.lazyProduct(steps)))
              .lazyProduct(by_strip.value);
  const Block bent = share * curvature.lazyProduct(steps);
  const Block stiffness = by_strip.stiffness - bent - bent.transpose();
  const Block elastance = stiffness + (1.0 - share) * (static_stiffness - by_strip.stiffness);
  const Block inductance =
      by_strip.value - steps.transpose().lazyProduct(bent) + permittivity * elastance;
  // Elimination keeps the last rows, so the order is reversed for it. What of the stiffness is not
  // in P belongs to the slope of L.
  const Block excess = (stiffness - elastance).reverse();
  const Complement<Scalar> currents =
      SchurComplement<Scalar>(inductance.reverse(), excess, signals);
  const Block charges = SchurComplement<Scalar>(elastance.reverse(), excess, signals).value;
  return {(currents.value - permittivity * charges).reverse(), (charges + currents.slope).reverse(),
          by_strip.resonances};
}

template ReducedMatrix<double> JoinNets(const ReducedMatrix<double>&,
                                        const std::function<Matrix()>&, const Matrix&, double,
                                        Index);
template ReducedMatrix<Complex> JoinNets(const ReducedMatrix<Complex>&,
                                         const std::function<ComplexMatrix()>&,
                                         const ComplexMatrix&, Complex, Index);

}  // namespace sdastrip
