// With K the magnetic stiffness, M the conductance of the metal and F each conductor's current
// density at DC, the vector potential for unit currents obeys (K + s M') A = F, where M' acts on A
// less its mean over each conductor. The inductance is F^T A. It is reduced on rational Krylov
// vectors (Ruhe 1984) at a few real values of s. They start from the surface currents of perfect
// metal, and are zero on strips that are perfect.
#include "sda/thick/eddy_currents.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sdastrip {
namespace {

// These hold R to about 0.1 % between the shifts.
constexpr double kShiftRatio = 100.0;
// Current spreads into a wide ground at every scale, and L is more sensitive to that.
constexpr double kGroundShiftRatio = 20.0;
constexpr Index kVectorsPerShift = 5;

// The shifts end where the metal is 30 skin depths thick, within these limits in hertz.
constexpr double kFullSkinEffect = 300.0;
constexpr double kLowestTop = 2e11;
constexpr double kHighestTop = 2e12;

std::vector<double> Shifts(const Mesh& mesh) {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = 0.0;
  double ratio = kShiftRatio;
  for (const Body& body : mesh.bodies) {
    const Strip& strip = body.strip;
    if (strip.resistivity == 0.0) continue;
    const double thickness = std::abs(strip.thickness);
    const double rate = strip.resistivity / (kMu0 * thickness);
    // Thin metal is still short of the skin effect where thick metal's mesh ends.
    highest = std::max(
        highest, kTwoPi * std::clamp(kFullSkinEffect * rate / thickness, kLowestTop, kHighestTop));
    lowest = std::min(lowest, 3.0 * rate / std::max(2.0 * strip.span.half_width, thickness));
    if (strip.net == kGroundNet) ratio = kGroundShiftRatio;
  }
  if (highest == 0.0) return {};
  const double span = std::max(highest / lowest, 2.0);
  const double count = std::ceil(std::log(span) / std::log(ratio));
  std::vector<double> shifts;
  shifts.reserve(static_cast<std::size_t>(count));
  for (int index = 0; index < count; ++index)
    shifts.push_back(lowest * std::pow(span, (index + 0.5) / count));
  return shifts;
}

struct MetalNodes {
  std::vector<bool> held;
  std::vector<Index> inside;  // Those of resistive metal.
  // A column for each conductor: 1 on its nodes, unless it has a perfect strip, which holds it at
  // 0.
  Matrix members;
};

MetalNodes FindMetalNodes(const Mesh& mesh) {
  MetalNodes nodes{mesh.is_outer, {}, Matrix::Zero(mesh.Nodes(), mesh.conductors)};
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    const int body = mesh.node_bodies.thick[node];
    if (body == kNoMetal || mesh.is_outer[node]) continue;
    nodes.held[node] = mesh.bodies[body].strip.resistivity == 0.0;
    if (!nodes.held[node]) nodes.inside.push_back(node);
    if (mesh.owners.thick[node] >= 0) nodes.members(node, mesh.owners.thick[node]) = 1.0;
  }
  for (const Body& body : mesh.bodies) {
    if (body.conductor >= 0 && body.strip.resistivity == 0.0)
      nodes.members.col(body.conductor).setZero();
  }
  return nodes;
}

}  // namespace

PoleSum SolveEddyCurrents(const Mesh& mesh, const UnitPotentials& perfect, BandMatrix& workspace) {
  const Index width = mesh.conductors;
  const std::vector<double> shifts = Shifts(mesh);
  if (shifts.empty()) return {Matrix::Zero(width, 0), {}};
  const auto conductance_of = [&](const MeshCell& cell) {
    const double resistivity =
        cell.body != kNoMetal ? mesh.bodies[cell.body].strip.resistivity : 0.0;
    return resistivity > 0.0 ? kMu0 / resistivity : 0.0;
  };
  const FieldOperator conductance(
      mesh, [&](const MeshCell& cell) { return CellWeights{.mass = conductance_of(cell)}; });
  const auto [held, inside, members] = FindMetalNodes(mesh);
  const Matrix totals = conductance.Apply(members)(inside, Eigen::all);
  const Vector sums = totals.colwise().sum();
  const Matrix even =
      totals * (sums.array() > 0.0).select(sums.cwiseInverse(), 0.0).matrix().asDiagonal();
  const Matrix membership = members(inside, Eigen::all).transpose();

  // K A is the current, which lies in the metal alone, so only those nodes are kept.
  Matrix fields(inside.size(), std::ssize(shifts) * kVectorsPerShift * width);
  Matrix currents(fields.rows(), fields.cols());
  Matrix eddies(fields.rows(), fields.cols());
  Index first = 0;
  for (const double shift : shifts) {
    FieldOperator(mesh, [&](const MeshCell& cell) {
      CellWeights weights = MagneticWeights(cell.materials.thick);
      weights.mass = shift * conductance_of(cell);
      return weights;
    }).FactorInto(held, workspace);
    Matrix sources = Matrix::Zero(mesh.Nodes(), width);
    sources(inside, Eigen::all) = perfect.fluxes(inside, Eigen::all);
    for (Index step = 0; step < kVectorsPerShift; ++step, first += width) {
      const Matrix field = SolveHeld(mesh, workspace, held, sources);
      const Matrix conducted = conductance.Apply(field);
      fields.middleCols(first, width) = field(inside, Eigen::all);
      currents.middleCols(first, width) = (sources - shift * conducted)(inside, Eigen::all);
      eddies.middleCols(first, width) = conducted(inside, Eigen::all);
      // Powers of an operator whose spectrum is [-1, 1] stay well apart.
      sources = 2.0 * shift * conducted - sources;
    }
  }
  // Taking out the field of perfect metal, which induces nothing, leaves the internal part.
  const Matrix means = TransposedProduct(even, fields);
  const Matrix net_currents = TransposedProduct(perfect.fluxes(inside, Eigen::all), fields);
  const Matrix external = TransposedProduct(Inverse(perfect.energies), net_currents);
  const Matrix energies =
      TransposedProduct(fields, currents) - TransposedProduct(external, net_currents);
  eddies -= TransposedProduct(totals.transpose(), means);
  fields -= TransposedProduct(membership, means);
  return ReduceToPoles(energies, TransposedProduct(fields, eddies), (means - external).transpose());
}

}  // namespace sdastrip
