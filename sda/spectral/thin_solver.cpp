#include "sda/spectral/thin_solver.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/geometry/materials.h"
#include "sda/spectral/modal_set.h"

namespace sdastrip {
namespace {

// Materials whose er mur differ by less than this guide a TEM wave, to that accuracy.
constexpr double kSameSpeed = 1e-8;

// Below these sizes, in radians, the static field is within 1e-7 of the full-wave one.
constexpr double kStaticSize = 1e-4;
constexpr double kStaticSizeWithPlates = 1e-7;

// The size in radians at which the stack's waves are taken for their limit at DC.
constexpr double kNearDc = 1e-6;

// Loss and leakage move a pole a little beyond its lossless place.
constexpr double kReachMargin = 0.05;

LargestWavenumbers WavenumbersUpTo(const SectionValues& section, double frequency) {
  if (!section.dispersive || frequency == 0.0) return {};
  const Stack stack = MakeStack(section, LossesAt(section, frequency), 0.0);
  return {FreeSpaceWavenumber(frequency) * std::sqrt(LargestIndexSquared(stack)),
          FreeSpaceWavenumber(frequency) * std::sqrt(LargestIndexMagnitude(stack))};
}

}  // namespace

ThinSolver::ThinSolver(SectionValues section, double top_frequency, double tolerance)
    : section_(std::move(section)),
      largest_(WavenumbersUpTo(section_, top_frequency)),
      basis_(MakeBasis(section_, largest_, tolerance)),
      bound_system_(section_, basis_, largest_, section_.box_width > 0.0 ? largest_.real : 0.0),
      size_(PatternWidth(section_) + Height(section_.below) + Height(section_.above) +
            section_.box_width) {
  const std::vector<Material> materials = Materials(section_);
  const Material& first = materials.front();
  for (const Material& material : materials) {
    lossy_ = lossy_ || material.loss_tangent > 0.0;
    homogeneous_ = homogeneous_ && material.lateral_permittivity == 0.0 &&
                   material.conductivity == 0.0 && material.loss_tangent == first.loss_tangent &&
                   std::abs(material.permittivity * material.permeability /
                                (first.permittivity * first.permeability) -
                            1.0) < kSameSpeed;
  }
  const Stack slow = MakeStack(section_, {}, kNearDc / size_);
  // Behind walls or vias the stack's waves are cut off at first, so every mode starts bound.
  const bool cut_off = section_.box_width > 0.0 || slow.via_wavenumber > 0.0;
  const double threshold = cut_off ? 0.0 : SlowestWave(slow);
  for (Index index = 0; index < std::ssize(basis_.classes); ++index) {
    LowFrequencyLimit limit{{}, threshold, LargestIndexSquared(slow)};
    if (section_.kind != LineKind::kSlot) {
      for (const ClassMode& mode : FindStaticModes(Problem(index, {}, 0.0))) {
        limit.permittivities.push_back(mode.root.permittivity.real());
      }
    }
    limits_.push_back(limit);
  }
}

ModeProblem ThinSolver::Problem(Index class_index, const Losses& losses, double wavenumber) const {
  ModeProblem problem{section_,
                      basis_.classes[class_index],
                      class_index,
                      bound_system_,
                      [this]() -> const GalerkinSystem& { return LeakySystem(); },
                      {lossy_ ? losses.function : 0.0, losses.conduction},
                      wavenumber};
  if (wavenumber > 0.0 && !section_.nets.empty())
    problem.static_stiffness =
        bound_system_.StaticStiffness(class_index, MakeStack(section_, problem.losses, 0.0));
  return problem;
}

const GalerkinSystem& ThinSolver::LeakySystem() const {
  std::call_once(leaky_system_built_, [this] {
    // Poles reach no further than the fastest mode allows, and dispersion only slows the modes.
    double fastest = 1.0;
    for (const LowFrequencyLimit& limit : limits_) {
      for (const double permittivity : limit.permittivities)
        fastest = std::min(fastest, permittivity / limit.ceiling);
    }
    const double share =
        section_.kind == LineKind::kSlot ? 1.0 : std::sqrt(1.0 + kReachMargin - fastest);
    leaky_system_ =
        std::make_unique<const GalerkinSystem>(section_, basis_, largest_, share * largest_.real);
  });
  return *leaky_system_;
}

bool ThinSolver::IsStatic(double wavenumber) const {
  if (section_.kind == LineKind::kSlot) return false;
  if (HasConductingLayer(section_)) return !section_.dispersive;
  // A parallel-plate wave makes dispersion linear in frequency; otherwise it is quadratic.
  const bool plate_wave = HasOpenPlanes(section_) && !section_.stitched;
  const double electrical_size = wavenumber * size_ * std::sqrt(limits_.front().ceiling);
  return !section_.dispersive || homogeneous_ ||
         electrical_size < (plate_wave ? kStaticSizeWithPlates : kStaticSize);
}

// Without walls all classes share one threshold, which `threshold` carries from one to the next.
std::vector<ClassMode> ThinSolver::Modes(const ModeProblem& problem, double& threshold) const {
  const LowFrequencyLimit& limit = limits_[problem.class_index];
  if (IsStatic(problem.wavenumber)) {
    std::vector<ClassMode> modes = FindStaticModes(problem);
    const bool can_leak = section_.dispersive && !homogeneous_ && problem.wavenumber > 0.0;
    for (Index rank = 0; can_leak && rank < std::ssize(modes); ++rank) {
      if (limit.permittivities[rank] < limit.threshold || section_.box_width > 0.0)
        modes[rank].confinement = ConfinementBelowThreshold(problem, limit.permittivities[rank]);
    }
    return modes;
  }
  if (problem.class_index == 0 || section_.box_width > 0.0) {
    threshold = Threshold(section_, problem.symmetry.parity,
                          MakeStack(section_, problem.losses.Scaled(0.0), problem.wavenumber));
  }
  std::vector<ClassMode> modes = FindModes(problem, limit, threshold);
  for (ClassMode& mode : modes) {
    if (mode.confinement == Confinement::kBound) continue;
    // A leaky mode's power integral diverges, and its analytic continuation has a phase that would
    // make the line active. Keep the magnitude, with the phase of the static field.
    const ComplexVector& amplitudes = mode.root.amplitudes;
    const ComplexMatrix stiffness = FindStaticModes(problem).front().root.stiffness;
    mode.root.stiffness =
        stiffness * std::abs(BilinearForm(amplitudes, mode.root.stiffness, amplitudes) /
                             BilinearForm(amplitudes, stiffness, amplitudes));
  }
  return modes;
}

// At e = 1, S = L - 1/C in units of mu0 and eps0. No modes are formed, so conduction may make parts
// of C as large as it likes.
LineConstants ThinSolver::StaticConstants(const Losses& losses) const {
  const Index count = SignalCount(section_);
  Matrix signals(count, count);
  ComplexMatrix own = ComplexMatrix::Zero(count, count);
  ComplexMatrix other = own;
  const Stack stack = MakeStack(section_, losses, 0.0);
  Index first = 0;
  for (Index index = 0; index < std::ssize(basis_.classes); ++index) {
    const Index size = basis_.classes[index].net_count;
    if (size == 0) continue;
    const ReducedMatrix<Complex> reduced = bound_system_.Reduce(index, stack, Complex(1.0), {});
    signals.middleCols(first, size) = basis_.classes[index].signals;
    own.block(first, first, size, size) = reduced.value + reduced.stiffness;
    other.block(first, first, size, size) = Inverse(reduced.stiffness);
    first += size;
  }
  own = Congruence(own, Inverse(signals));
  other = Congruence(other, signals.transpose());
  if (section_.kind != LineKind::kStrips) std::swap(own, other);
  return {Matrix::Zero(count, count), kMu0 * own, kEpsilon0 * other};
}

LinePoint ThinSolver::Solve(double frequency) const {
  const Losses losses = LossesAt(section_, frequency);
  const double wavenumber = FreeSpaceWavenumber(frequency);
  const Index count = SignalCount(section_);
  ModalSet set{ComplexMatrix(count, count), ComplexVector(count), ComplexVector(count)};
  bool leaks = false;
  LinePoint point{frequency, {}, {}};
  double threshold = 0.0;
  for (Index index = 0; index < std::ssize(basis_.classes); ++index) {
    for (const ClassMode& mode : Modes(Problem(index, losses, wavenumber), threshold)) {
      const Index column = std::ssize(point.modes);
      const Root& root = mode.root;
      set.signals.col(column) = basis_.classes[index].signals.lazyProduct(root.amplitudes);
      set.permittivities(column) = root.permittivity;
      set.stiffnesses(column) = BilinearForm(root.amplitudes, root.stiffness, root.amplitudes);
      point.modes.push_back({set.signals.col(column), mode.confinement});
      leaks = leaks || mode.confinement != Confinement::kBound;
    }
  }
  point.constants =
      ConstantsOf(leaks && count > 1 ? WithoutGain(set) : set, section_.kind == LineKind::kStrips);
  if (!point.constants.inductance.allFinite() || !point.constants.capacitance.allFinite()) {
    throw ComputationError(
        Format("the modes at {} are not independent", Engineering(frequency, "Hz")));
  }
  return point;
}

bool ThinSolver::HasHigherMode(double frequency) const {
  const double wavenumber = FreeSpaceWavenumber(frequency);
  if (!section_.dispersive || wavenumber * size_ * std::sqrt(limits_.front().ceiling) < 1.0)
    return false;
  const Losses losses = LossesAt(section_, frequency).Scaled(0.0);
  const Stack lossless = MakeStack(section_, losses, wavenumber);
  double fastest = limits_.front().ceiling;
  for (const LowFrequencyLimit& limit : limits_) {
    if (!limit.permittivities.empty()) fastest = std::min(fastest, limit.permittivities.back());
  }
  for (Index index = 0; index < std::ssize(basis_.classes); ++index) {
    const double threshold = Threshold(section_, basis_.classes[index].parity, lossless);
    if (CountHigherModes(Problem(index, losses, wavenumber), threshold, fastest) > 0) return true;
  }
  return false;
}

}  // namespace sdastrip
