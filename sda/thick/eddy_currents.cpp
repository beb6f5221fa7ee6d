// With K the magnetic stiffness, M the conductance of the metal and F each conductor's current
// density at DC, the vector potential for unit currents obeys (K + s M') A = F, where M' acts on A
// less its mean over each conductor. The inductance is F^T A. It is reduced on rational Krylov
// vectors (Ruhe 1984) at a few real values of s. They start from the surface currents of perfect
// metal, and are zero on strips that are perfect.
#include "sda/thick/eddy_currents.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "sda/numerics/product.h"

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

// Those of resistive metal, and all at which the potential is zero.
struct MetalNodes {
  std::vector<Index> inside;
  std::vector<bool> held;
  // Each pattern's voltages on the metal. A conductor with a perfect strip is held at 0.
  Fields members;
};

MetalNodes FindMetalNodes(const Mesh& mesh, const Patterns& patterns) {
  Matrix voltages = patterns.Voltages();
  for (const Body& body : mesh.bodies) {
    if (body.conductor >= 0 && body.strip.resistivity == 0.0)
      voltages.row(body.conductor).setZero();
  }
  MetalNodes nodes{{}, mesh.is_outer, Fields::Zero(mesh.SolvedNodes(), patterns.Count())};
  for (Index node = 0; node < mesh.SolvedNodes(); ++node) {
    const int body = mesh.node_bodies.thick[node];
    if (body == kNoMetal || mesh.is_outer[node]) continue;
    nodes.held[node] = mesh.bodies[body].strip.resistivity == 0.0;
    if (!nodes.held[node]) nodes.inside.push_back(node);
    if (mesh.owners.thick[node] >= 0)
      nodes.members.row(node) = voltages.row(mesh.owners.thick[node]);
  }
  return nodes;
}

// The reduced problem of one class. K A is the current, which lies in the metal alone, so fields
// have a row for each node of that only.
class EddySpace {
 public:
  // `totals` is M times `members`, and `fluxes` the currents of perfect metal.
  EddySpace(Fields members, Fields totals, Fields fluxes, Index blocks)
      : members_(std::move(members)),
        totals_(std::move(totals)),
        fluxes_(std::move(fluxes)),
        fields_(members_.rows(), blocks * members_.cols()),
        means_(members_.cols(), fields_.cols()),
        net_currents_(means_.rows(), means_.cols()),
        energies_(Matrix::Zero(fields_.cols(), fields_.cols())),
        losses_(energies_) {
    const Vector sums = members_.cwiseProduct(totals_).colwise().sum();
    shares_ = (sums.array() > 0.0).select(sums.cwiseInverse(), 0.0);
  }

  // A block of fields, with K and M times them.
  void Add(Fields field, const Fields& current, Fields conducted) {
    const Index width = field.cols();
    const Index first = std::exchange(size_, size_ + width);
    const Matrix means = shares_.asDiagonal() * Product(totals_.transpose(), field);
    means_.middleCols(first, width) = means;
    net_currents_.middleCols(first, width) = Product(fluxes_.transpose(), field);
    AddProduct(-1.0, means.transpose(), members_.transpose(), field.transpose());
    AddProduct(-1.0, means.transpose(), totals_.transpose(), conducted.transpose());
    fields_.middleCols(first, width) = field;
    auto energies = energies_.block(first, 0, width, size_);
    AddProduct(1.0, current.transpose(), fields_.leftCols(size_), energies);
    AddProduct(1.0, Product(current.transpose(), members_), means_.leftCols(size_), energies);
    AddProduct(1.0, conducted.transpose(), fields_.leftCols(size_),
               losses_.block(first, 0, width, size_));
  }

  // Taking out the field of perfect metal, which induces nothing, leaves the internal part.
  PoleSum Reduce(const Matrix& perfect_inductance) const {
    const Matrix external = Product(perfect_inductance, net_currents_);
    return ReduceToPoles(Matrix(energies_.selfadjointView<Eigen::Lower>()) -
                             TransposedProduct(external, net_currents_),
                         losses_.selfadjointView<Eigen::Lower>(), (means_ - external).transpose());
  }

 private:
  Fields members_;
  Fields totals_;
  Fields fluxes_;
  Vector shares_;
  Matrix fields_;  // Less their mean over each conductor.
  Index size_ = 0;
  Matrix means_;
  Matrix net_currents_;
  Matrix energies_;
  Matrix losses_;
};

}  // namespace

PoleSum SolveEddyCurrents(const Mesh& mesh, const UnitPotentials& perfect, BandMatrix& workspace) {
  PoleSum sum{Matrix::Zero(mesh.conductors, 0), {}};
  const std::vector<double> shifts = Shifts(mesh);
  if (shifts.empty()) return sum;
  const auto conductance_of = [&](const MeshCell& cell) {
    const double resistivity =
        cell.body != kNoMetal ? mesh.bodies[cell.body].strip.resistivity : 0.0;
    return resistivity > 0.0 ? kMu0 / resistivity : 0.0;
  };
  const FieldOperator conductance(
      mesh, [&](const MeshCell& cell) { return CellWeights{.mass = conductance_of(cell)}; });
  const Patterns patterns(mesh);
  MetalNodes nodes = FindMetalNodes(mesh, patterns);
  const auto part = [&](const Fields& all, const PatternClass& own) {
    return all(nodes.inside, Eigen::seqN(own.first, own.count));
  };
  std::vector<EddySpace> spaces;
  Fields conducted = conductance.Apply(nodes.members);
  for (const PatternClass& own : patterns.Classes())
    spaces.emplace_back(part(nodes.members, own), part(conducted, own), part(perfect.fluxes, own),
                        std::ssize(shifts) * kVectorsPerShift);

  Fields field = std::move(nodes.members);
  for (const double shift : shifts) {
    FieldOperator(mesh, [&](const MeshCell& cell) {
      CellWeights weights = MagneticWeights(cell.materials.thick);
      weights.mass = shift * conductance_of(cell);
      return weights;
    }).FactorInto(nodes.held, workspace);
    Fields sources = perfect.fluxes(nodes.inside, Eigen::all);
    for (Index step = 0; step < kVectorsPerShift; ++step) {
      field.setZero();
      field(nodes.inside, Eigen::all) = sources;
      field = SolveHeld(mesh, workspace, nodes.held, patterns.OddCount(), std::move(field));
      conducted = conductance.Apply(field);
      for (std::size_t index = 0; index < spaces.size(); ++index) {
        const PatternClass& own = patterns.Classes()[index];
        const Fields eddies = part(conducted, own);
        auto own_sources = sources.middleCols(own.first, own.count);
        spaces[index].Add(part(field, own), own_sources - shift * eddies, eddies);
        // Powers of an operator whose spectrum is [-1, 1] stay well apart.
        own_sources = 2.0 * shift * eddies - own_sources;
      }
    }
  }
  const Matrix inductance = Inverse(perfect.energies);
  for (std::size_t index = 0; index < spaces.size(); ++index) {
    const PatternClass& own = patterns.Classes()[index];
    const Matrix basis = patterns.Basis().middleCols(own.first, own.count);
    patterns.AddPoles(own, spaces[index].Reduce(Congruence(inductance, basis)), sum);
  }
  return sum;
}

}  // namespace sdastrip
