#include "models/fit/passivity_rule.h"

#include <algorithm>
#include <cmath>

#include "sda/base/error.h"
#include "sda/numerics/product.h"

namespace sdastrip {
namespace {

// The margin costs this share of the tolerance where signals are strong, and has a ceiling
// elsewhere. In a band of sines its ceiling is lower.
constexpr double kMarginInTolerances = 0.03;
constexpr double kMarginForSines = 3e-4;
constexpr double kWidestMargin = 0.01;

// Without dielectric loss, a short line lies on the rule's edge at every frequency down to the
// lowest pole. A slight loss angle there makes the search ten times as quick, and more modes need
// more of it. Over ten decades, 1e-4 raises the capacitance at DC by under 0.1 %.
double LeastLossAngle(const ChannelData& data) {
  constexpr double kOfAPair = 3e-5;
  constexpr double kMostGrowth = 10.0;
  return std::min(kMarginInTolerances * data.Target().tolerance, kOfAPair) *
         std::clamp(Square(0.5 * static_cast<double>(data.Size())), 1.0, kMostGrowth);
}

Vector SingularValues(const ComplexMatrix& matrix) {
  return HermitianEigenvalues(ComplexProduct(matrix.adjoint(), matrix)).cwiseMax(0.0).cwiseSqrt();
}

}  // namespace

ComplexMatrix PassiveSet::Image(const ComplexMatrix& transfer, double side) const {
  ComplexMatrix image =
      MixedProduct(MixedProduct(transfer.transpose(), left.transpose()).transpose(), right);
  if (offset.size() > 0) image.imag() -= side * offset;
  return image;
}

Vector PassiveSet::Excesses(const ComplexMatrix& transfer) const {
  if (transfer.size() == 1) {
    const Complex image = left(0, 0) * right(0, 0) * transfer(0, 0);
    const double shift = offset.size() > 0 ? std::abs(offset(0, 0)) : 0.0;
    return Vector::Constant(
        1, std::sqrt(Square(image.real()) + Square(std::abs(image.imag()) + shift)) - limit);
  }
  Vector values = SingularValues(Image(transfer, 1.0));
  if (offset.size() > 0) values = values.cwiseMax(SingularValues(Image(transfer, -1.0)));
  return values.array() - limit;
}

PassivityRule::PassivityRule(const RationalMatrix& admittance, const ChannelData& data,
                             double delay)
    : admittance_(admittance),
      target_(data.Target()),
      transit_time_(data.TransitTime()),
      delay_(delay),
      lowest_feature_(data.LowestFeature()),
      loss_angle_(LeastLossAngle(data)) {}

PassiveSet PassivityRule::At(double frequency) const {
  const ComplexMatrix admittance = admittance_.At(frequency);
  // With X^T G X = 1 and X^T B X = diag(tan), the norm is that of cos X^T H X^-T - c sin.
  const std::optional<Eigensystem<double>> phases =
      DefiniteEigensystem(admittance.imag(), admittance.real());
  if (!phases) throw ComputationError("the fitted characteristic admittance is not passive");
  const Vector cosines = (1.0 + phases->values.array().square()).rsqrt();
  const Vector sines = phases->values.cwiseProduct(cosines);
  PassiveSet set;
  set.frequency = frequency;
  set.left = cosines.asDiagonal() * phases->vectors.transpose();
  set.right = Product(Matrix(admittance.real()), phases->vectors);
  if (frequency <= PhaseLimit()) {
    set.offset = sines.asDiagonal();
  } else {
    set.limit -= sines.cwiseAbs().maxCoeff();
  }
  // The margin vanishes at DC, where H is exactly 1, and is generous where signals are weak.
  const double length = Square(kTwoPi * frequency * transit_time_);
  const double in_band =
      std::min(kMarginInTolerances * target_.tolerance /
                   std::max(std::sqrt(TestSpectrum(frequency, target_.pulse_band)), 1e-9),
               kMarginForSines / std::max(target_.SineShare(frequency), 1e-9));
  const double loss_angle = loss_angle_ * frequency / (frequency + 3.0 * lowest_feature_);
  set.margin = std::max(std::min(in_band, kWidestMargin) * length, loss_angle * std::sqrt(length)) /
               (1.0 + length) * cosines.minCoeff() * set.limit;
  return set;
}

double PassivityRule::Shrinkage(double frequency, const ComplexMatrix& transfer) const {
  const PassiveSet set = At(frequency);
  const double excess = set.Excesses(transfer).maxCoeff();
  return 1.0 - std::max(0.0, excess + 2.0 * set.margin) / (set.limit + std::max(0.0, excess));
}

}  // namespace sdastrip
