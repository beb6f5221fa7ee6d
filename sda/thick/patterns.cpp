#include "sda/thick/patterns.h"

#include "sda/numerics/product.h"

namespace sdastrip {

Patterns::Patterns(const Mesh& mesh) : basis_(Matrix::Identity(mesh.conductors, mesh.conductors)) {
  for (Index conductor = 0; conductor < std::ssize(mesh.twins); ++conductor)
    odd_count_ += mesh.twins[conductor] > conductor ? 1 : 0;
  const Index even_count = Count() - odd_count_;
  classes_.push_back({0, even_count});
  if (odd_count_ > 0) classes_.push_back({even_count, odd_count_});
  if (mesh.IsMirrored()) basis_.setZero();
  Index even = 0;
  Index odd = even_count;
  for (Index conductor = 0; conductor < std::ssize(mesh.twins); ++conductor) {
    const Index twin = mesh.twins[conductor];
    if (twin == conductor) basis_(conductor, even++) = 1.0;
    if (twin <= conductor) continue;
    basis_(conductor, even) = basis_(twin, even) = basis_(conductor, odd) = std::sqrt(0.5);
    basis_(twin, odd++) = -std::sqrt(0.5);
    ++even;
  }
  voltages_ = (mesh.IsMirrored() ? std::numbers::sqrt2 : 1.0) * basis_;
}

Matrix Patterns::ByConductor(const Matrix& by_pattern) const {
  Matrix sum = Matrix::Zero(Count(), Count());
  for (const auto [first, count] : classes_) {
    const auto own = basis_.middleCols(first, count);
    AddProduct(1.0, Product(own, by_pattern.block(first, first, count, count)), own.transpose(),
               sum);
  }
  return sum;
}

void Patterns::AddPoles(const PatternClass& own, const PoleSum& poles, PoleSum& sum) const {
  const Index added = poles.constants.size();
  sum.constants.conservativeResize(sum.constants.size() + added);
  sum.constants.tail(added) = poles.constants;
  sum.shapes.conservativeResize(Count(), sum.constants.size());
  sum.shapes.rightCols(added) = Product(basis_.middleCols(own.first, own.count), poles.shapes);
}

}  // namespace sdastrip
