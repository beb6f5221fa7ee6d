#include "sda/green.h"

#include <algorithm>
#include <type_traits>

#include "sda/lane_arithmetic.h"

namespace sdastrip {
namespace {

using lanes::Dual;

// tanh(x)/x as a function of z = x^2, for |z| up to `bound`. Being even in x it needs no root and
// no branch, and serves for tan(x)/x too. Lambert's fraction is good to 1e-11 for |z| < 0.5;
// the doubling formula carries it outward.
template <class Number>
Dual<Number> TanhOverArgument(Dual<Number> z, double bound) {
  int doublings = 0;
  double scale = 1.0;
  for (; bound * scale > 0.5 && doublings < 100; ++doublings) scale *= 0.25;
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
                   Index count, Index lane_count) {
  Dual<Number> transverse{.value = {}, .slope = Number::From(1.0)};
  double bound = 0.0;
  for (Index lane = 0; lane < lane_count; ++lane) {
    const Scalar point = points[std::min(lane, count - 1)];
    transverse.value.Set(lane, point);
    bound = std::max(bound, std::abs(std::real(point)) + std::abs(std::imag(point)));
  }
  const double wavenumber_squared = Square(stack.wavenumber);
  const Immittances<Number> below = LookOutward(stack.below, wavenumber_squared, transverse, bound);
  const Immittances<Number> above = LookOutward(stack.above, wavenumber_squared, transverse, bound);
  const Dual<Number> electric = below.electric_admittance + above.electric_admittance;
  const Dual<Number> sum = below.magnetic_impedance + above.magnetic_impedance;
  const Dual<Number> product = below.magnetic_impedance * above.magnetic_impedance;
  const Dual<Number> vector = stack.slotted ? sum / product : electric.Reciprocal();
  const Dual<Number> longitudinal = stack.slotted ? electric : product / sum;
  const Dual<Number> scalar = (longitudinal + vector * wavenumber_squared) / transverse;
  for (Index lane = 0; lane < count; ++lane) {
    samples[lane] = {vector.value.Get(lane), scalar.value.Get(lane), vector.slope.Get(lane),
                     scalar.slope.Get(lane)};
  }
}

}  // namespace

template <class Scalar>
void EvaluateGreen(const Stack& stack, std::span<const Scalar> transverse_squared,
                   std::span<GreenSample<Scalar>> samples, InstructionSet instructions) {
  RunVectorised(instructions, [&]<class Lanes>() {
    using Number = std::conditional_t<std::is_same_v<Scalar, double>, lanes::RealLanes<Lanes>,
                                      lanes::ComplexLanes<Lanes>>;
    const Index total = std::ssize(transverse_squared);
    for (Index first = 0; first < total; first += kLaneCount<Lanes>) {
      EvaluateBlock<Number>(stack, &transverse_squared[first], &samples[first],
                            std::min(kLaneCount<Lanes>, total - first), kLaneCount<Lanes>);
    }
  });
}

template void EvaluateGreen(const Stack&, std::span<const double>, std::span<GreenSample<double>>,
                            InstructionSet);
template void EvaluateGreen(const Stack&, std::span<const Complex>, std::span<GreenSample<Complex>>,
                            InstructionSet);

}  // namespace sdastrip
