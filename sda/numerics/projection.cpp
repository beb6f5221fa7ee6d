#include "sda/numerics/projection.h"

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>

#include "sda/numerics/product.h"

namespace sdastrip {
namespace {

// Added to the Gram matrix's diagonal, it makes dependent or contradictory cuts slightly soft.
constexpr double kSoftness = 1e-13;

constexpr double kLeastViolation = 1e-14;

// The sums of left * right and of conj(left) * right, from the four real products that they share.
std::pair<Complex, Complex> BothProducts(const ComplexVector& left, const ComplexVector& right) {
  Eigen::Array2d alike = Eigen::Array2d::Zero();
  Eigen::Array2d crossed = Eigen::Array2d::Zero();
  for (Index index = 0; index < left.size(); ++index) {
    const Eigen::Map<const Eigen::Array2d> own(reinterpret_cast<const double*>(&left(index)));
    const Eigen::Map<const Eigen::Array2d> other(reinterpret_cast<const double*>(&right(index)));
    alike += own * other;
    crossed += own * other.reverse();
  }
  return {{alike(0) - alike(1), crossed.sum()}, {alike.sum(), crossed(0) - crossed(1)}};
}

double NormalProduct(const Cut& left, const Cut& right) {
  const auto [rows, conjugate_rows] = BothProducts(left.rows, right.rows);
  const auto [columns, conjugate_columns] = BothProducts(left.columns, right.columns);
  return 0.5 * (rows * columns + conjugate_rows * conjugate_columns).real();
}

}  // namespace

double Cut::ValueAt(const Matrix& point) const {
  Complex sum = 0.0;
  for (Index column = 0; column < point.cols(); ++column) {
    sum += point.col(column).cwiseProduct(rows).sum() * columns(column);
  }
  return sum.real();
}

Projection::Projection(Matrix origin, double most_work)
    : origin_(std::move(origin)), point_(origin_), work_left_(most_work) {}

void Projection::Add(Cut cut) {
  const double length = (cut.rows.real().lazyProduct(cut.columns.real().transpose()) -
                         cut.rows.imag().lazyProduct(cut.columns.imag().transpose()))
                            .norm();
  if (!(length > 0.0)) return;
  cut.rows /= length;
  cut.bound /= length;
  origin_violations_.push_back(cut.ValueAt(origin_) - cut.bound);
  cuts_.push_back(std::move(cut));
}

bool Projection::ActivateIfViolated(Index cut) {
  const Index count = std::ssize(active_);
  if (count == factor_.rows())
    factor_.conservativeResizeLike(Matrix::Zero(2 * count + 16, 2 * count + 16));
  auto column = factor_.col(count).head(count);
  for (Index row = 0; row < count; ++row)
    column(row) = NormalProduct(cuts_[active_[row]], cuts_[cut]);
  work_left_ -= static_cast<double>(4 * count * (point_.rows() + point_.cols()));
  if (origin_violations_[cut] <= column.dot(multipliers_)) return false;
  for (Index row = 0; row < count; ++row)
    column(row) =
        (column(row) - factor_.col(row).head(row).dot(column.head(row))) / factor_(row, row);
  factor_(count, count) = std::sqrt(std::max(1.0 - column.squaredNorm(), 0.0) + kSoftness);
  const double reduced =
      (origin_violations_[cut] - column.dot(reduced_violations_)) / factor_(count, count);
  active_.push_back(cut);
  multipliers_.conservativeResizeLike(Vector::Zero(count + 1));
  reduced_violations_.conservativeResizeLike(Vector::Constant(count + 1, reduced));
  return true;
}

void Projection::Deactivate(Index position) {
  const Index count = std::ssize(active_) - 1;
  std::vector<Eigen::JacobiRotation<double>> rotations(count);
  for (Index column = position; column < count; ++column) {
    auto moved = factor_.col(column);
    moved.head(column + 2) = factor_.col(column + 1).head(column + 2);
    for (Index row = position; row <= column; ++row) {
      if (row == column) rotations[row].makeGivens(moved(row), moved(row + 1));
      const double upper = rotations[row].c() * moved(row) - rotations[row].s() * moved(row + 1);
      moved(row + 1) = rotations[row].s() * moved(row) + rotations[row].c() * moved(row + 1);
      moved(row) = upper;
    }
    reduced_violations_.applyOnTheLeft(column, column + 1, rotations[column].adjoint());
    multipliers_(column) = multipliers_(column + 1);
  }
  active_.erase(active_.begin() + position);
  multipliers_.conservativeResize(count);
  reduced_violations_.conservativeResize(count);
}

// Moves the multipliers to the solution on the active set, dropping cuts that would pull inward.
void Projection::Rebalance() {
  while (!active_.empty()) {
    const Index count = std::ssize(active_);
    work_left_ -= static_cast<double>(count * count);
    Vector wanted = reduced_violations_;
    for (Index row = count - 1; row >= 0; --row) {
      wanted(row) /= factor_(row, row);
      wanted.head(row) -= wanted(row) * factor_.col(row).head(row);
    }
    double share = 1.0;
    Index blocking = -1;
    for (Index row = 0; row < count; ++row) {
      if (wanted(row) >= 0.0) continue;
      const double reach = multipliers_(row) / (multipliers_(row) - wanted(row));
      if (reach < share) {
        share = reach;
        blocking = row;
      }
    }
    multipliers_ = (multipliers_ + share * (wanted - multipliers_)).cwiseMax(0.0);
    if (blocking < 0) return;
    Deactivate(blocking);
  }
}

void Projection::MoveToMultipliers() {
  point_ = origin_;
  for (Index position = 0; position < std::ssize(active_); ++position) {
    const Cut& cut = cuts_[active_[position]];
    for (Index column = 0; column < point_.cols(); ++column) {
      point_.col(column) -= (cut.rows * (multipliers_(position) * cut.columns(column))).real();
    }
  }
}

const Matrix& Projection::Solve() {
  constexpr int kMostPasses = 30;
  for (int pass = 0;; ++pass) {
    std::vector<bool> is_active(cuts_.size());
    for (const Index cut : active_) is_active[cut] = true;
    std::vector<std::pair<double, Index>> violated;
    ComplexMatrix rows(CutCount(), point_.rows());
    for (Index cut = 0; cut < CutCount(); ++cut) rows.row(cut) = cuts_[cut].rows.transpose();
    const ComplexMatrix images = MixedProduct(rows, point_);
    for (Index cut = 0; cut < CutCount(); ++cut) {
      const double violation =
          images.row(cut).transpose().cwiseProduct(cuts_[cut].columns).sum().real() -
          cuts_[cut].bound;
      if (!is_active[cut] && violation > kLeastViolation) violated.emplace_back(-violation, cut);
    }
    has_converged_ = violated.empty();
    if (has_converged_ || pass == kMostPasses || IsSpent()) break;
    std::sort(violated.begin(), violated.end());
    const Vector before = multipliers_;
    for (const auto& [violation, cut] : violated) {
      if (!IsSpent() && ActivateIfViolated(cut)) Rebalance();
    }
    // What is left is rounding.
    if (before.size() == multipliers_.size() && before == multipliers_) {
      has_converged_ = !IsSpent();
      break;
    }
    MoveToMultipliers();
  }
  return point_;
}

}  // namespace sdastrip
