// The recursion over the layers, for many wavenumbers at once.
#include <algorithm>
#include <type_traits>

#include "sda/numerics/lane_arithmetic.h"
#include "sda/spectral/green.h"

namespace sdastrip {
namespace {

using lanes::Dual;

// tanh(x)/x as a function of z = x^2, for |z| up to `bound`. Being even in x it needs no root and
// no branch, and serves for tan(x)/x too. Lambert's fraction is good to 1e-11 for |z| < 0.5;
// the doubling formula carries it outward.
template <class Number>
Dual<Number> TanhOverArgument(Dual<Number> z, double bound) {
  constexpr double kFractionRadius = 0.5;
  constexpr int kMostDoublings = 100;  // Ends the loop if the bound is infinite.
  int doublings = 0;
  double scale = 1.0;
  for (; bound * scale > kFractionRadius && doublings < kMostDoublings; ++doublings) scale *= 0.25;
  z = z * scale;
  Dual<Number> ratio =
      ((z * 21.0 + 1260.0) * z + 10395.0) / (((z + 210.0) * z + 4725.0) * z + 10395.0);
  for (; doublings > 0; --doublings) {
    ratio = ratio / (z * ratio * ratio + 1.0);
    z = z * 4.0;
  }
  return ratio;
}

template <class Number>
struct Immittances {
  Dual<Number> electric_admittance;
  Dual<Number> magnetic_impedance;
};

// The transmission-line recursion of section 2.3.8, from the outside inward.
template <class Number>
Immittances<Number> LookOutward(const HalfStack& half, double wavenumber_squared,
                                const Dual<Number>& transverse, double bound) {
  Immittances<Number> load;
  if (!half.shielded) {
    load.electric_admittance =
        (transverse + (-wavenumber_squared * half.open_permittivity)).OutgoingRoot();
    load.magnetic_impedance = load.electric_admittance * (1.0 / half.open_permittivity);
  }
  bool on_metal = half.shielded;
  for (auto slab = half.slabs.rbegin(); slab != half.slabs.rend(); ++slab) {
    const Complex medium = wavenumber_squared * slab->permeability * slab->permittivity;
    const Dual<Number> decay_squared = transverse - Number::From(medium);
    const double area = Square(slab->height);
    const double slab_bound = (bound + medium.real() + std::abs(medium.imag())) * area;
    const Dual<Number> length = TanhOverArgument(decay_squared * area, slab_bound) * slab->height;
    const Dual<Number> stub = decay_squared * length;
    const Number permittivity = Number::From(slab->permittivity);
    const Dual<Number> magnetic_stub = stub * permittivity.Reciprocal();
    if (on_metal) {
      load = {(length * slab->permeability).Reciprocal(), magnetic_stub};
    } else {
      load = {(load.electric_admittance + stub * (1.0 / slab->permeability)) /
                  (load.electric_admittance * length * slab->permeability + 1.0),
              (load.magnetic_impedance + magnetic_stub) /
                  (load.magnetic_impedance * length * permittivity + 1.0)};
    }
    on_metal = false;
  }
  return load;
}

template <class Number, class Scalar>
void EvaluateBlock(const Stack& stack, const Scalar* points, GreenSample<Scalar>* samples,
                   Index count) {
  typename Number::Values padded;
  double bound = 0.0;
  for (Index lane = 0; lane < lanes::kLaneCount; ++lane) {
    padded[lane] = points[std::min(lane, count - 1)];
    bound = std::max(bound, std::abs(std::real(padded[lane])) + std::abs(std::imag(padded[lane])));
  }
  const Dual<Number> transverse{Number::From(padded), Number::From(Complex(1.0))};
  const double wavenumber_squared = Square(stack.wavenumber);
  const Immittances<Number> below = LookOutward(stack.below, wavenumber_squared, transverse, bound);
  const Immittances<Number> above = LookOutward(stack.above, wavenumber_squared, transverse, bound);
  const Dual<Number> electric = below.electric_admittance + above.electric_admittance;
  const Dual<Number> sum = below.magnetic_impedance + above.magnetic_impedance;
  const Dual<Number> product = below.magnetic_impedance * above.magnetic_impedance;
  const Dual<Number> vector = stack.slotted ? sum / product : electric.Reciprocal();
  const Dual<Number> longitudinal = stack.slotted ? electric : product / sum;
  const Dual<Number> scalar = (longitudinal + vector * wavenumber_squared) / transverse;
  const std::array<typename Number::Values, 4> parts{
      vector.value.ToValues(), scalar.value.ToValues(), vector.slope.ToValues(),
      scalar.slope.ToValues()};
  for (Index lane = 0; lane < count; ++lane)
    samples[lane] = {parts[0][lane], parts[1][lane], parts[2][lane], parts[3][lane]};
}

}  // namespace

template <InstructionSet kSet, class Scalar>
[[gnu::flatten]] void GreenKernel(const Stack& stack, const Scalar* transverse_squared,
                                  GreenSample<Scalar>* samples, Index count) {
  using Number =
      std::conditional_t<std::is_same_v<Scalar, double>, lanes::RealLanes, lanes::ComplexLanes>;
  for (Index first = 0; first < count; first += lanes::kLaneCount) {
    EvaluateBlock<Number>(stack, transverse_squared + first, samples + first,
                          std::min(lanes::kLaneCount, count - first));
  }
}

template void GreenKernel<lanes::kCompiledSet>(const Stack&, const double*, GreenSample<double>*,
                                               Index);
template void GreenKernel<lanes::kCompiledSet>(const Stack&, const Complex*, GreenSample<Complex>*,
                                               Index);

}  // namespace sdastrip
