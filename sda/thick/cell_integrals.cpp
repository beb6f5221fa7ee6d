#include "sda/thick/cell_integrals.h"

#include <cmath>

namespace sdastrip {
namespace {

constexpr std::array<double, 3> kThreePoints{0.1127016653792583, 0.5, 0.8872983346207417};
constexpr std::array<double, 3> kThreeWeights{5.0 / 18.0, 8.0 / 18.0, 5.0 / 18.0};
constexpr std::array<double, 2> kTwoPoints{0.2113248654051871, 0.7886751345948129};

CellPoint PointOf(const Trapezoid& shape, double across, double up, double weight) {
  CellPoint point{across, up, std::lerp(shape.base_width, shape.top_width, up),
                  shape.left_lean + across * (shape.top_width - shape.base_width)};
  point.area = weight * point.width * shape.height;
  point.value = TensorProduct(Quadratics(across), Quadratics(up));
  point.by_x = TensorProduct(QuadraticSlopes(across), Quadratics(up)) / point.width;
  point.by_y = (TensorProduct(Quadratics(across), QuadraticSlopes(up)) - point.lean * point.by_x) /
               shape.height;
  return point;
}

}  // namespace

Eigen::Vector3d Quadratics(double place) {
  return {(1.0 - place) * (1.0 - 2.0 * place), 4.0 * place * (1.0 - place),
          place * (2.0 * place - 1.0)};
}

Eigen::Vector3d QuadraticSlopes(double place) {
  return {4.0 * place - 3.0, 4.0 - 8.0 * place, 4.0 * place - 1.0};
}

CellVector TensorProduct(const Eigen::Vector3d& across, const Eigen::Vector3d& up) {
  return (up * across.transpose()).reshaped();
}

std::array<CellPoint, 9> GaussPointsOf(const Trapezoid& shape) {
  std::array<CellPoint, 9> points;
  for (std::size_t index = 0; index < points.size(); ++index) {
    points[index] = PointOf(shape, kThreePoints[index / 3], kThreePoints[index % 3],
                            kThreeWeights[index / 3] * kThreeWeights[index % 3]);
  }
  return points;
}

CellIntegrals Integrate(const Trapezoid& shape, bool is_flat) {
  CellIntegrals integrals{CellMatrix::Zero(), CellMatrix::Zero(), CellMatrix::Zero()};
  for (const CellPoint& point : GaussPointsOf(shape)) {
    integrals.across.noalias() += (point.area * point.by_x) * point.by_x.transpose();
    integrals.up.noalias() += (point.area * point.by_y) * point.by_y.transpose();
  }
  for (const double thin : kTwoPoints) {
    for (std::size_t index = 0; index < kThreePoints.size(); ++index) {
      const double other = kThreePoints[index];
      const CellPoint point = PointOf(shape, is_flat ? other : thin, is_flat ? thin : other,
                                      kThreeWeights[index] / 2.0);
      integrals.mass.noalias() += (point.area * point.value) * point.value.transpose();
    }
  }
  return integrals;
}

const CellIntegrals& UnitIntegrals(bool is_flat) {
  static const std::array<CellIntegrals, 2> kIntegrals{Integrate({1.0, 1.0, 1.0, 0.0}, false),
                                                       Integrate({1.0, 1.0, 1.0, 0.0}, true)};
  return kIntegrals[is_flat ? 1 : 0];
}

}  // namespace sdastrip
