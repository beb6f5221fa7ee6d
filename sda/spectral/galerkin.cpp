#include "sda/spectral/galerkin.h"

#include <algorithm>
#include <limits>
#include <type_traits>

#include "sda/numerics/elimination.h"
#include "sda/spectral/green.h"
#include "sda/spectral/joined_nets.h"
#include "sda/spectral/near_rule.h"

namespace sdastrip {
namespace {

// A pole nearer to the leaky path than the rest of its height would spoil the path's quadrature.
constexpr double kSafeShareOfPath = 0.7;

// The Green's function at the given values of bx^2. With a lattice of vias, of wavenumber kv, it is
//   G0(bx^2) + G(bx^2 + kv^2 + bz^2) - G0(bx^2 + kv^2),
// where G0 is static: the field without vias, plus the change with frequency of the field with
// them.
template <class Scalar>
std::vector<GreenSample<Scalar>> SampleGreen(const Stack& stack, const std::vector<Scalar>& across,
                                             Scalar longitudinal_squared,
                                             InstructionSet instructions) {
  const auto sample = [&](const Stack& layers, Scalar shift) {
    std::vector<Scalar> points = across;
    for (Scalar& point : points) point += shift;
    std::vector<GreenSample<Scalar>> samples(points.size() * LevelPairs(stack));
    EvaluateGreen<Scalar>(layers, points, samples, instructions);
    return samples;
  };
  const double lattice = stack.wavenumber > 0.0 ? Square(stack.via_wavenumber) : 0.0;
  std::vector<GreenSample<Scalar>> samples = sample(stack, longitudinal_squared + lattice);
  if (lattice == 0.0) return samples;
  Stack at_rest = stack;
  at_rest.wavenumber = 0.0;
  const std::vector<GreenSample<Scalar>> without = sample(at_rest, 0.0);
  const std::vector<GreenSample<Scalar>> with = sample(at_rest, lattice);
  for (std::size_t index = 0; index < samples.size(); ++index) {
    samples[index].vector += without[index].vector - with[index].vector;
    samples[index].scalar += without[index].scalar - with[index].scalar;
  }
  return samples;
}

// What multiplies each node's moments: the Green's function there, or on near panels its integral
// against the node's Lagrange polynomial. The pairs of levels follow each other.
template <class Scalar, class Position>
std::vector<GreenSample<Scalar>> NodeWeights(const SpectralGrid& grid, const Stack& stack,
                                             Scalar longitudinal_squared,
                                             const std::vector<PathPoint<Position>>& path,
                                             InstructionSet instructions) {
  const Index node_count = std::ssize(grid.nodes);
  const Index covered = path.empty() ? 0 : (path.back().panel + 1) * kPanelNodes;
  std::vector<Scalar> points;
  points.reserve(path.size() + grid.nodes.size());
  for (const PathPoint<Position>& point : path)
    points.push_back(Square(point.wavenumber * grid.near_step));
  for (Index node = covered; node < node_count; ++node) points.push_back(Square(grid.nodes[node]));
  const std::vector<GreenSample<Scalar>> samples =
      SampleGreen(stack, points, longitudinal_squared, instructions);

  std::vector<GreenSample<Scalar>> weights(node_count * LevelPairs(stack));
  for (Index pair = 0; pair < LevelPairs(stack); ++pair) {
    const GreenSample<Scalar>* sample = &samples[pair * points.size()];
    GreenSample<Scalar>* const own = &weights[pair * node_count];
    Dispatch(instructions, [&]<InstructionSet kSet>() {
      GatherPath<kSet>(path.data(), sample, std::ssize(path), grid.near_step, own);
    });
    sample += path.size();
    for (Index node = covered; node < node_count; ++node) {
      const bool on_near_panel = grid.box_width == 0.0 && node < grid.near_count;
      AddScaled(own[node], *sample++,
                on_near_panel ? grid.near_step * PanelRule().weights[node % kPanelNodes] : 1.0);
    }
  }
  return weights;
}

template <class Scalar>
std::vector<GreenSample<Scalar>> WeightsAlong(const Contour& contour, const SpectralGrid& grid,
                                              const Stack& stack, Scalar permittivity,
                                              InstructionSet instructions) {
  const Scalar longitudinal_squared = permittivity * Square(stack.wavenumber);
  const auto along = [&](const auto& path) {
    return NodeWeights(grid, stack, longitudinal_squared, path, instructions);
  };
  if (grid.box_width > 0.0) return along(std::vector<PathPoint<double>>());
  double smallest = grid.smallest_scale;
  // A conducting layer spreads the field as a very large er would.
  if (grid.conducts) smallest *= LargestIndexSquared(stack) / LargestIndexMagnitude(stack);
  if (stack.wavenumber > 0.0) smallest = std::min(smallest, contour.pole_distance);
  smallest = std::max(smallest, grid.finest_scale) / grid.near_step;
  if constexpr (std::is_same_v<Scalar, Complex>) {
    if (contour.angle > 0.0) {
      const double excess = std::max(LargestIndexSquared(stack) - permittivity.real(), 0.0);
      const double reach = 2.0 * stack.wavenumber * std::sqrt(excess) / grid.near_step;
      const Index panels = std::min(static_cast<Index>(reach) + 1, grid.near_count / kPanelNodes);
      return along(LeakyPath(smallest / 4.0, panels, contour.angle));
    }
  }
  return along(GradedPath(smallest));
}

// One pair of levels' entries of the matrices A, e k0^2 B and e V, then of their derivatives by e,
// as columns.
template <class Scalar>
MatrixOf<Scalar> PotentialMatrices(const Moments& moments, const SpectralGrid& grid,
                                   const GreenSample<Scalar>* weights, double wavenumber_squared,
                                   Scalar permittivity, InstructionSet instructions) {
  MatrixOf<Scalar> factors(kMomentSums, std::ssize(grid.nodes));
  for (Index node = 0; node < factors.cols(); ++node) {
    const GreenSample<Scalar>& green = weights[node];
    const double transverse = wavenumber_squared / Square(grid.nodes[node]);
    const Scalar vector_slope = green.vector_slope * wavenumber_squared;
    factors(0, node) = green.vector;
    factors(1, node) = permittivity * green.vector * transverse;
    factors(2, node) = permittivity * green.scalar;
    factors(3, node) = vector_slope;
    factors(4, node) = (green.vector + permittivity * vector_slope) * transverse;
    factors(5, node) = green.scalar + permittivity * green.scalar_slope * wavenumber_squared;
  }
  // Between walls, harmonic 0 holds no charge. What its stand-in leaves would count beside a
  // conductor.
  if (grid.conducts && grid.box_width > 0.0 && !grid.slotted) factors(2, 0) = factors(5, 0) = 0.0;
  const auto contract = [&](const Matrix& part) {
    Matrix sums(moments.Stride(), kMomentSums);
    moments.Contract(std::span(part.data(), part.size()), std::span(sums.data(), sums.size()),
                     instructions);
    return sums;
  };
  if constexpr (std::is_same_v<Scalar, double>) {
    return contract(factors);
  } else {
    ComplexMatrix sums(moments.Stride(), kMomentSums);
    sums.real() = contract(factors.real());
    sums.imag() = contract(factors.imag());
    return sums;
  }
}

// The lower triangle of the form, over the higher currents, the higher charges and the net
// currents.
template <class Scalar>
MatrixOf<Scalar> AssembleForm(const SymmetryClass& symmetry, const Scalar* packed, Index stride) {
  const Scalar* const vector = packed;
  const Scalar* const transverse = packed + stride;
  const Scalar* const scalar = packed + 2 * stride;
  const Index net = symmetry.lowest_count;
  const Index higher = symmetry.size - net;
  MatrixOf<Scalar> form(2 * higher + net, 2 * higher + net);
  for (Index row = 0; row < symmetry.size; ++row) {
    const Index i = row - net;
    for (Index column = 0; column <= row; ++column) {
      const Index entry = PackedIndex(column, row);
      const Index j = column - net;
      if (row < net) {
        form(2 * higher + row, 2 * higher + column) = vector[entry] - scalar[entry];
      } else if (column < net) {
        form(2 * higher + column, i) = vector[entry];
        form(2 * higher + column, higher + i) = -scalar[entry];
      } else {
        const Scalar across = symmetry.crossings[i] * symmetry.crossings[j] * transverse[entry];
        form(i, j) = vector[entry] + across;
        form(higher + i, higher + j) = across - scalar[entry];
        form(higher + i, j) = form(higher + j, i) = -across;
      }
    }
  }
  return form;
}

}  // namespace

GalerkinSystem::GalerkinSystem(const SectionValues& section, const Basis& basis,
                               const LargestWavenumbers& largest, double near_reach)
    : basis_(basis),
      grid_(MakeSpectralGrid(section, basis, largest, near_reach)),
      moments_(ComputeMoments(basis, grid_)) {}

template <class Scalar>
ReducedMatrix<Scalar> GalerkinSystem::Reduce(Index symmetry_class, const Stack& stack,
                                             Scalar permittivity, const Contour& contour) const {
  const SymmetryClass& symmetry = basis_.classes[symmetry_class];
  ReducedMatrix<Scalar> own = ReduceToStrips(symmetry_class, stack, permittivity, contour);
  if (symmetry.lowest_count == symmetry.net_count) return own;
  if (stack.wavenumber == 0.0) {
    const auto straight = [&]() -> MatrixOf<Scalar> { return 0.0 * own.value; };
    return JoinNets<Scalar>(own, straight, own.stiffness, permittivity, symmetry.net_count);
  }
  // A short step straight away from the threshold, where the contour stays valid.
  constexpr double kShareOfDistance = 0.02;
  Scalar distance = permittivity - contour.threshold.real();
  if constexpr (std::is_same_v<Scalar, Complex>) distance = permittivity - contour.threshold;
  const Scalar step = kShareOfDistance * distance / (1.0 + std::abs(distance / permittivity));
  const auto curvature = [&]() -> MatrixOf<Scalar> {
    return (own.stiffness -
            ReduceToStrips(symmetry_class, stack, permittivity + step, contour).stiffness) /
           (2.0 * step);
  };
  if constexpr (std::is_same_v<Scalar, Complex>) {
    return JoinNets<Scalar>(own, curvature, *contour.static_stiffness, permittivity,
                            symmetry.net_count);
  } else {
    return JoinNets<Scalar>(own, curvature, contour.static_stiffness->real(), permittivity,
                            symmetry.net_count);
  }
}

ComplexMatrix GalerkinSystem::StaticStiffness(Index symmetry_class, const Stack& at_rest) const {
  const SymmetryClass& symmetry = basis_.classes[symmetry_class];
  if (symmetry.lowest_count == symmetry.net_count) return {};
  return ReduceToStrips(symmetry_class, at_rest, Complex(1.0), {}).stiffness;
}

template <class Scalar>
ReducedMatrix<Scalar> GalerkinSystem::ReduceToStrips(Index symmetry_class, const Stack& stack,
                                                     Scalar permittivity,
                                                     const Contour& contour) const {
  const SymmetryClass& symmetry = basis_.classes[symmetry_class];
  const std::vector<GreenSample<Scalar>> weights =
      WeightsAlong(contour, grid_, stack, permittivity, instructions_);
  const std::vector<Moments>& moments = moments_[symmetry_class];
  const auto part_of = [&](std::size_t pair) {
    return PotentialMatrices(moments[pair], grid_, &weights[pair * grid_.nodes.size()],
                             Square(stack.wavenumber), permittivity, instructions_);
  };
  MatrixOf<Scalar> packed;
  if (moments.size() == 1) {
    packed = part_of(0);
  } else {
    packed.setZero(PackedIndex(0, symmetry.size), kMomentSums);
    for (std::size_t pair = 0; pair < moments.size(); ++pair) {
      const std::vector<Index>& entries = moments[pair].Entries();
      packed(entries, Eigen::all) += part_of(pair).topRows(std::ssize(entries));
    }
  }
  const Complement<Scalar> complement =
      SchurComplement(AssembleForm(symmetry, &packed(0, 0), packed.rows()),
                      AssembleForm(symmetry, &packed(0, 3), packed.rows()), symmetry.lowest_count);
  // Far above every mode the charges' block is definite, with the sign of -e.
  const Index expected = std::real(permittivity) > 0.0 ? symmetry.size - symmetry.lowest_count : 0;
  return {complement.value, -complement.slope, std::abs(expected - complement.negative_pivots)};
}

double GalerkinSystem::LeakyClearance() const {
  if (grid_.box_width > 0.0) return std::numeric_limits<double>::infinity();
  return kSafeShareOfPath * kLeakyPathHeight * grid_.near_step;
}

template ReducedMatrix<double> GalerkinSystem::Reduce(Index, const Stack&, double,
                                                      const Contour&) const;
template ReducedMatrix<Complex> GalerkinSystem::Reduce(Index, const Stack&, Complex,
                                                       const Contour&) const;

}  // namespace sdastrip
