#include "sda/thick/static_estimate.h"

#include "sda/thick/static_field.h"

namespace sdastrip {
namespace {

// A fifth of the usual mesh's cost. Its error lowers Z, and nearly cancels in delay and coupling.
constexpr MeshDensity kCoarseMesh{.of_thickness = 0.3,
                                  .smallest = 0.01,
                                  .largest = 0.1,
                                  .in_skin_depths = 1e9,
                                  .growth = 4.5,
                                  .growth_in_metal = 4.5,
                                  .reach = 10.0};

}  // namespace

StaticEstimate EstimateStaticLine(const CrossSection& section) {
  const Mesh mesh = MakeMesh(section, kCoarseMesh);
  Matrix loops = Matrix::Identity(mesh.conductors, SignalCount(section));
  if (!HasReferenceMetal(section)) loops.bottomRows(1).setConstant(-1.0);
  BandMatrix workspace(mesh.SolvedNodes(), mesh.Bandwidth());
  const auto solve = [&](const MaterialWeights& weights) {
    return SolvePotentials(mesh, Outline::kThick, OperatorOf(mesh, Outline::kThick, weights),
                           workspace);
  };
  const auto by_signal = [&](const Matrix& energies) {
    return Congruence(Inverse(Matrix(0.5 * (energies + energies.transpose()))), loops);
  };
  const UnitPotentials electric = solve(LosslessWeights);
  const Index signals = loops.cols();
  const Matrix fields = electric.fields.leftCols(signals);
  const Matrix losses = OperatorOf(mesh, Outline::kThick, LossWeights).Apply(fields);
  return {kMu0 * by_signal(solve(MagneticWeights).energies),
          kEpsilon0 * Inverse(by_signal(electric.energies)),
          fields.cwiseProduct(losses).colwise().sum().transpose().cwiseQuotient(
              electric.energies.diagonal().head(signals))};
}

}  // namespace sdastrip
