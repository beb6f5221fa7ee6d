#include "models/stepping/recursive_filter.h"

#include <algorithm>
#include <cmath>

#include "sda/lane_arithmetic.h"

namespace sdastrip {
namespace {

using lanes::ComplexLanes;

template <class Lanes, class Arrays>
ComplexLanes<Lanes> Load(const Arrays& arrays, Index place) {
  return {LoadLanes<Lanes>(arrays.real.data() + place),
          LoadLanes<Lanes>(arrays.imaginary.data() + place)};
}

template <class Lanes, class Arrays>
void Store(const ComplexLanes<Lanes>& value, Arrays& arrays, Index place) {
  StoreLanes(value.real, arrays.real.data() + place);
  StoreLanes(value.imag, arrays.imaginary.data() + place);
}

}  // namespace

RecursiveFilter::RecursiveFilter(const RationalMatrix& rational)
    : size_(rational.at_dc.rows()),
      padded_(PaddedToLanes(std::ssize(rational.poles))),
      at_dc_(rational.at_dc),
      poles_(padded_, 1),
      residues_(padded_, size_ * size_),
      decay_(padded_, 1),
      gain_(padded_, 1),
      states_(padded_, 2 * size_),
      decayed_(padded_, 2 * size_),
      direct_(at_dc_),
      memory_(Matrix::Zero(size_, 2)),
      last_input_(memory_) {
  for (Index index = 0; index < std::ssize(rational.poles); ++index) {
    poles_.real(index) = rational.poles[index].real();
    poles_.imaginary(index) = rational.poles[index].imag();
    fastest_pole_ = std::max(fastest_pole_, std::abs(rational.poles[index]));
    const ComplexVector by_rows = rational.residues[index].transpose().reshaped();
    residues_.real.row(index) = by_rows.real().transpose();
    residues_.imaginary.row(index) = by_rows.imag().transpose();
  }
}

// (exp(x) - 1) / x by its series at |x| <= 1/4, then by doubling; neither loses digits near 0.
template <class Lanes>
void RecursiveFilter::ComputeStepFactors(double step) {
  int doublings = 0;
  for (; fastest_pole_ * step > 0.25; ++doublings) step *= 0.5;
  for (Index pole = 0; pole < padded_; pole += kLaneCount<Lanes>) {
    const ComplexLanes<Lanes> argument = Load<Lanes>(poles_, pole) * step;
    ComplexLanes<Lanes> gain = argument * (1.0 / 11.0) + 1.0;
#pragma GCC unroll 9
    for (int order = 10; order >= 2; --order) gain = gain * (argument * (1.0 / order)) + 1.0;
    ComplexLanes<Lanes> change = gain * argument;
    for (int doubling = 0; doubling < doublings; ++doubling) {
      gain = gain * (change * 0.5 + 1.0);
      change = change * (change + 2.0);
    }
    Store(change + 1.0, decay_, pole);
    Store(gain, gain_, pole);
  }
  for (Index output = 0; output < size_; ++output) {
    for (Index input = 0; input < size_; ++input) {
      Lanes sum{};
      for (Index pole = 0; pole < padded_; pole += kLaneCount<Lanes>) {
        sum += Load<Lanes>(residues_, (size_ * output + input) * padded_ + pole)
                   .RealOfProduct(Load<Lanes>(gain_, pole));
      }
      direct_(output, input) = at_dc_(output, input) + SumOfLanes(sum);
    }
  }
}

template <class Lanes>
void RecursiveFilter::ComputeMemory() {
  const Index stride = size_ * padded_;
  for (Index first = 0; first < 2 * stride; first += padded_) {
    for (Index pole = 0; pole < padded_; pole += kLaneCount<Lanes>) {
      Store(Load<Lanes>(states_, first + pole) * Load<Lanes>(decay_, pole), decayed_, first + pole);
    }
  }
  for (Index output = 0; output < size_; ++output) {
    Lanes first{};
    Lanes second{};
    for (Index place = 0; place < stride; place += kLaneCount<Lanes>) {
      const ComplexLanes<Lanes> residue = Load<Lanes>(residues_, output * stride + place);
      first += residue.RealOfProduct(Load<Lanes>(decayed_, place));
      second += residue.RealOfProduct(Load<Lanes>(decayed_, stride + place));
    }
    memory_(output, 0) = SumOfLanes(first);
    memory_(output, 1) = SumOfLanes(second);
    for (Index input = 0; input < size_; ++input) {
      const double instant = direct_(output, input) - at_dc_(output, input);
      memory_(output, 0) -= instant * last_input_(input, 0);
      memory_(output, 1) -= instant * last_input_(input, 1);
    }
  }
}

template <class Lanes>
void RecursiveFilter::ComputeStates(const Matrix& input) {
  // Keeps idle states out of the slow subnormal range without touching the host's rounding mode.
  constexpr double kTrickle = 1e-100;
  for (Index column = 0; column < 2 * size_; ++column) {
    const double change = input(column) - last_input_(column) + kTrickle;
    last_input_(column) = input(column);
    for (Index pole = 0; pole < padded_; pole += kLaneCount<Lanes>) {
      const Index place = column * padded_ + pole;
      const ComplexLanes<Lanes> decayed = Load<Lanes>(decayed_, place);
      const ComplexLanes<Lanes> added = Load<Lanes>(gain_, pole) * change;
      Store(decayed + added, states_, place);
    }
  }
}

void RecursiveFilter::SetStep(double step) {
  if (padded_ > 0)
    RunVectorised(instructions_, [&]<class Lanes>() { ComputeStepFactors<Lanes>(step); });
}

void RecursiveFilter::Predict() {
  if (padded_ > 0) RunVectorised(instructions_, [&]<class Lanes>() { ComputeMemory<Lanes>(); });
}

void RecursiveFilter::Advance(const Matrix& input) {
  if (padded_ > 0)
    RunVectorised(instructions_, [&]<class Lanes>() { ComputeStates<Lanes>(input); });
}

}  // namespace sdastrip
