// Complex and dual numbers over vector lanes, which std::complex cannot hold.
#pragma once

#include <cmath>

#include "sda/lanes.h"

namespace sdastrip::lanes {

template <class Lanes>
struct RealLanes {
  Lanes real{};

  static RealLanes From(Complex constant) { return {Lanes{} + constant.real()}; }
  double Get(Index lane) const { return real[lane]; }
  void Set(Index lane, double value) { real[lane] = value; }

  RealLanes operator+(const RealLanes& other) const { return {real + other.real}; }
  RealLanes operator-(const RealLanes& other) const { return {real - other.real}; }
  RealLanes operator*(const RealLanes& other) const { return {real * other.real}; }
  RealLanes operator+(double constant) const { return {real + constant}; }
  RealLanes operator*(double constant) const { return {real * constant}; }
  RealLanes Reciprocal() const { return {1.0 / real}; }

  // Arguments are negative only at a box's harmonics of the other symmetry, whose weight is zero.
  RealLanes OutgoingRoot() const {
    RealLanes root;
    for (Index lane = 0; lane < kLaneCount<Lanes>; ++lane)
      root.real[lane] = std::sqrt(std::abs(real[lane]));
    return root;
  }
};

template <class Lanes>
struct ComplexLanes {
  Lanes real{};
  Lanes imag{};

  static ComplexLanes From(Complex constant) {
    return {Lanes{} + constant.real(), Lanes{} + constant.imag()};
  }
  Complex Get(Index lane) const { return {real[lane], imag[lane]}; }
  void Set(Index lane, Complex value) {
    real[lane] = value.real();
    imag[lane] = value.imag();
  }

  ComplexLanes operator+(const ComplexLanes& other) const {
    return {real + other.real, imag + other.imag};
  }
  ComplexLanes operator-(const ComplexLanes& other) const {
    return {real - other.real, imag - other.imag};
  }
  ComplexLanes operator*(const ComplexLanes& other) const {
    return {real * other.real - imag * other.imag, real * other.imag + imag * other.real};
  }
  ComplexLanes operator+(double constant) const { return {real + constant, imag}; }
  ComplexLanes operator*(double constant) const { return {real * constant, imag * constant}; }
  Lanes RealOfProduct(const ComplexLanes& other) const {
    return real * other.real - imag * other.imag;
  }
  ComplexLanes Reciprocal() const {
    const Lanes scale = 1.0 / (real * real + imag * imag);
    return {real * scale, -imag * scale};
  }

  // The square root with its cut along the negative imaginary axis. It continues a decaying field
  // into an outgoing one, whichever side of the negative real axis the argument is on.
  ComplexLanes OutgoingRoot() const {
    const Lanes modulus = RealLanes<Lanes>{real * real + imag * imag}.OutgoingRoot().real;
    Lanes magnitude{};
    for (Index lane = 0; lane < kLaneCount<Lanes>; ++lane) magnitude[lane] = std::abs(real[lane]);
    const Lanes major = RealLanes<Lanes>{(modulus + magnitude) * 0.5}.OutgoingRoot().real;
    const Lanes minor = imag / (major * 2.0);
    ComplexLanes root;
    for (Index lane = 0; lane < kLaneCount<Lanes>; ++lane) {
      root.real[lane] = real[lane] >= 0.0 ? major[lane] : minor[lane];
      root.imag[lane] = real[lane] >= 0.0 ? minor[lane] : major[lane];
    }
    return root;
  }
};

// A value and its derivative.
template <class Number>
struct Dual {
  Number value{};
  Number slope{};

  Dual operator+(const Dual& other) const { return {value + other.value, slope + other.slope}; }
  Dual operator*(const Dual& other) const {
    return {value * other.value, value * other.slope + slope * other.value};
  }
  Dual operator/(const Dual& other) const {
    const Number reciprocal = other.value.Reciprocal();
    const Number quotient = value * reciprocal;
    return {quotient, (slope - quotient * other.slope) * reciprocal};
  }
  Dual operator-(const Number& constant) const { return {value - constant, slope}; }
  Dual operator*(const Number& constant) const { return {value * constant, slope * constant}; }
  Dual operator+(double constant) const { return {value + constant, slope}; }
  Dual operator*(double constant) const { return {value * constant, slope * constant}; }

  Dual Reciprocal() const {
    const Number reciprocal = value.Reciprocal();
    return {reciprocal, slope * reciprocal * reciprocal * -1.0};
  }
  Dual OutgoingRoot() const {
    const Number root = value.OutgoingRoot();
    return {root, slope * root.Reciprocal() * 0.5};
  }
};

}  // namespace sdastrip::lanes
