// With K the magnetic stiffness, M the conductance of the metal and F each strip's even current
// density, the vector potential for unit currents obeys (K + s M') A = F, where M' acts on A less
// its mean over each strip. The inductance is F^T A. It is reduced on rational Krylov vectors
// (Ruhe 1984) at a few real values of s.
#include "sda/thick/eddy_currents.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {
namespace {

// These hold R to about 0.1 % between the shifts.
constexpr double kShiftRatio = 100.0;
// Current spreads into a coplanar ground at every scale, and L is more sensitive to that.
constexpr double kCoplanarShiftRatio = 20.0;
constexpr Index kVectorsPerShift = 5;

// In pattern widths: as far as the mesh reaches.
constexpr double kCoplanarBreadth = 30.0;

// The shifts end where the metal is 30 skin depths thick, within these limits in hertz.
constexpr double kFullSkinEffect = 300.0;
constexpr double kLowestTop = 2e11;
constexpr double kHighestTop = 2e12;

std::vector<double> Shifts(const SectionValues& section) {
  const Metal& metal = section.metal;
  const bool coplanar = section.kind == LineKind::kCoplanar;
  const double breadth = coplanar ? kCoplanarBreadth * PatternWidth(section)
                                  : *std::max_element(section.widths.begin(), section.widths.end());
  // Thin metal is still short of the skin effect where thick metal's mesh ends.
  const double highest =
      kTwoPi * std::clamp(kFullSkinEffect * metal.resistivity / (kMu0 * Square(metal.thickness)),
                          kLowestTop, kHighestTop);
  const double lowest =
      3.0 * metal.resistivity / (kMu0 * metal.thickness * std::max(breadth, metal.thickness));
  const double span = std::max(highest / lowest, 2.0);
  const double count =
      std::ceil(std::log(span) / std::log(coplanar ? kCoplanarShiftRatio : kShiftRatio));
  std::vector<double> shifts;
  shifts.reserve(static_cast<std::size_t>(count));
  for (int index = 0; index < count; ++index)
    shifts.push_back(lowest * std::pow(span, (index + 0.5) / count));
  return shifts;
}

}  // namespace

PoleSum SolveEddyCurrents(const Mesh& mesh, const SectionValues& section, const Matrix& reluctance,
                          BandMatrix& workspace) {
  const double conductivity = kMu0 / section.metal.resistivity;
  const auto conductance_of = [&](const MeshCell& cell) {
    return cell.metal != kNoMetal ? conductivity : 0.0;
  };
  const FieldOperator conductance(mesh, [&](const MeshCell& cell) {
    return CellWeights{0.0, conductance_of(cell)};
  });
  const std::vector<int>& owners = mesh.owners[static_cast<int>(Outline::kThick)];
  Matrix members = Matrix::Zero(mesh.Nodes(), mesh.strips);
  std::vector<Index> inside;
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    if (owners[node] != kNoMetal && !mesh.is_outer[node]) inside.push_back(node);
    if (owners[node] >= 0) members(node, owners[node]) = 1.0;
  }
  Matrix even = conductance.Apply(members);
  even *= even.colwise().sum().cwiseInverse().eval().asDiagonal();

  // K A is the current, which lies in the metal alone, so only those nodes are kept.
  const std::vector<double> shifts = Shifts(section);
  const Index width = mesh.strips;
  Matrix centred(inside.size(), std::ssize(shifts) * kVectorsPerShift * width);
  Matrix currents(centred.rows(), centred.cols());
  Matrix eddies(centred.rows(), centred.cols());
  Matrix means(width, centred.cols());
  Index first = 0;
  for (const double shift : shifts) {
    FieldOperator(mesh, [&](const MeshCell& cell) {
      return CellWeights{1.0 / cell.materials[static_cast<int>(Outline::kThick)].permeability,
                         shift * conductance_of(cell)};
    }).FactorInto(mesh.is_outer, workspace);
    Matrix sources = even;
    for (Index step = 0; step < kVectorsPerShift; ++step, first += width) {
      const Matrix field = SolveHeld(mesh, workspace, mesh.is_outer, sources);
      const Matrix induced = shift * conductance.Apply(field);
      means.middleCols(first, width) = TransposedProduct(even, field);
      const Matrix deviation =
          field - TransposedProduct(members.transpose(), means.middleCols(first, width));
      centred.middleCols(first, width) = deviation(inside, Eigen::all);
      currents.middleCols(first, width) = (sources - induced)(inside, Eigen::all);
      eddies.middleCols(first, width) = conductance.Apply(deviation)(inside, Eigen::all);
      // Powers of an operator whose spectrum is [-1, 1] stay well apart.
      sources = 2.0 * induced - sources;
    }
  }
  // Taking out the field of perfect metal, which induces nothing, leaves the internal part.
  const Matrix net_currents = TransposedProduct(members(inside, Eigen::all), currents);
  const Matrix internal = means - TransposedProduct(Inverse(reluctance), net_currents);
  return ReduceToPoles(
      TransposedProduct(centred, currents) + TransposedProduct(internal, net_currents),
      TransposedProduct(centred, eddies), internal.transpose());
}

}  // namespace sdastrip
