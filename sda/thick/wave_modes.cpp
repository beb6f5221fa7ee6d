#include "sda/thick/wave_modes.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "sda/base/error.h"
#include "sda/numerics/product.h"
#include "sda/thick/static_field.h"
#include "sda/thick/wave_operator.h"

namespace sdastrip {
namespace {

// Krylov blocks are added until L and 1/C change by less than this.
constexpr double kSettled = 2e-4;
constexpr int kMostBlocks = 9;

// A wave's share is the static inductance of its currents over its own. A quasi-TEM mode starts at
// 1, and a wave of the layers or the box has next to none.
constexpr double kLeastShare = 0.02;
// From one frequency to the next, a mode's share falls no faster than this unless it mixes.
constexpr double kFastestFall = 0.45;

// A mode whose power in the outermost cells grows beyond this is about to leak, and feels the
// mesh's sides.
constexpr double kMostFarPower = 0.02;

struct RitzModes {
  LosslessLine line;
  double middle = 0.0;  // Of the modes' eps_eff.
  double weakest = 0.0;
  double far_power = 0.0;
};

struct RitzWave {
  double permittivity;
  Vector currents;  // For unit power.
  double share;
  Vector shape;
  Vector image;  // B times the shape.
};

// The form A + beta^2 B on a growing set of fields: those for 1 V on each signal, then Krylov
// blocks that are zero on all metal.
class RitzSpace {
 public:
  RitzSpace(const WaveOperator& waves, BandMatrix& factor, double wavenumber, double shift,
            bool is_half)
      : waves_(waves), factor_(factor), squared_(Square(wavenumber)), shift_(shift) {
    const WaveUnknowns& unknowns = waves.Unknowns();
    const Index free = unknowns.free;
    const Index count = unknowns.signals;
    // The unknowns are numbered from left to right.
    for (Index row = 0; row < unknowns.bandwidth / 2; ++row) {
      far_rows_.push_back(row);
      if (!is_half) far_rows_.push_back(free - 1 - row);
    }
    const RowMatrix images = waves.FactorInto(squared_, shift * squared_, factor);
    RowMatrix fields = -images;
    factor.Solve(fields);
    form_ = images.middleRows(free, count) + images.middleRows(free + count, count) +
            Product(images.topRows(free).transpose(), fields.topRows(free));
    fields.bottomRows(2 * count + 1).setZero();
    fields.middleRows(free, count).setIdentity();
    fields.middleRows(free + count, count).setIdentity();
    Append(std::move(fields));
  }

  // The form takes the new block to the last one's powers, which gives its entries without
  // another product with it.
  void Grow() {
    const Index count = waves_.Unknowns().signals;
    const Index known = form_.rows() - count;
    RowMatrix block = last_powers_;
    factor_.Solve(block);
    block.bottomRows(2 * count + 1).setZero();
    Matrix overlaps(count, known);
    for (Index first = 0; first < known; first += count) {
      const RowMatrix& other = blocks_[first / count + 1];
      overlaps.middleCols(first, count) = Product(block.transpose(), other);
      AddProduct(-1.0, overlaps.middleCols(first, count), other.transpose(), block.transpose());
    }
    const Matrix whitening = Whitening(Product(block.transpose(), block));
    RowMatrix fields = RowMatrix::Zero(block.rows(), count);
    AddProduct(1.0, whitening, block.transpose(), fields.transpose());
    block.resize(0, 0);

    Matrix rows = Matrix::Zero(count, form_.rows() + count);
    rows.middleCols(count, known) =
        Product(whitening, Matrix(power_.bottomRightCorner(count, known) -
                                  Product(overlaps, form_.bottomRightCorner(known, known))));
    Append(std::move(fields));
    rows.rightCols(count) =
        Product(whitening, Matrix(power_.block(known, known + count, count, count) -
                                  Product(overlaps, rows.middleCols(count, known).transpose())));
    AppendRows(rows, form_);
  }

  // The slowest waves that have a share of the currents.
  std::optional<RitzModes> Modes(const Matrix& static_inductance) const {
    const Index count = waves_.Unknowns().signals;
    std::vector<RitzWave> waves = Waves(static_inductance);
    if (std::ssize(waves) < count) return std::nullopt;
    std::ranges::sort(waves, std::greater(), &RitzWave::permittivity);
    Matrix currents(count, count);
    Vector permittivities(count);
    double weakest = 1.0;
    double far_power = 0.0;
    for (Index mode = 0; mode < count; ++mode) {
      currents.col(mode) = waves[mode].currents;
      permittivities(mode) = waves[mode].permittivity;
      weakest = std::min(weakest, waves[mode].share);
      far_power = std::max(far_power, FarPower(waves[mode].shape));
    }
    const Matrix dual = Inverse(currents);
    return RitzModes{{TransposedProduct(dual, dual),
                      TransposedProduct(dual, permittivities.cwiseInverse().asDiagonal() * dual)},
                     (permittivities(0) + permittivities(count - 1)) / 2.0,
                     weakest,
                     far_power};
  }

 private:
  std::vector<RitzWave> Waves(const Matrix& static_inductance) const {
    const Eigensystem<Complex> system =
        GeneralEigensystem(TransposedProduct(Inverse(form_), power_).cast<Complex>());
    std::vector<RitzWave> waves;
    for (Index index = 0; index < system.values.size(); ++index) {
      const Complex permittivity = shift_ - 1.0 / (system.values(index) * squared_);
      if (!(std::abs(permittivity.imag()) < kSettled * permittivity.real())) continue;
      Index largest = 0;
      system.vectors.col(index).cwiseAbs2().maxCoeff(&largest);
      Vector shape = (system.vectors.col(index) / system.vectors(largest, index)).real();
      // Modes of one speed must carry their power independently.
      for (const RitzWave& other : waves) shape -= other.shape * other.image.dot(shape);
      const double power = shape.dot(power_.lazyProduct(shape));
      if (!(power > 0.0)) continue;
      shape /= std::sqrt(power);
      const Vector own = currents_.lazyProduct(shape);
      const double share = own.dot(static_inductance.lazyProduct(own));
      if (share > kLeastShare)
        waves.push_back({permittivity.real(), own, share, shape, power_.lazyProduct(shape)});
    }
    return waves;
  }

  double FarPower(const Vector& shape) const {
    return std::abs(far_fields_.lazyProduct(shape).dot(far_powers_.lazyProduct(shape)));
  }

  // Its rows turn a block with this Gram matrix into an orthonormal one.
  static Matrix Whitening(const Matrix& gram) {
    constexpr double kRounding = 1e-15;
    const Eigensystem<double> system = SymmetricEigensystem(gram);
    const Vector squares = system.values.cwiseMax(kRounding * system.values.maxCoeff());
    return squares.cwiseSqrt().cwiseInverse().asDiagonal() * system.vectors.transpose();
  }

  void Append(RowMatrix fields) {
    const Index count = fields.cols();
    last_powers_.resize(0, 0);
    last_powers_ = waves_.ApplyPower(squared_, fields);
    AppendColumns(fields(far_rows_, Eigen::all), far_fields_);
    AppendColumns(last_powers_(far_rows_, Eigen::all), far_powers_);
    AppendColumns(last_powers_.middleRows(waves_.Unknowns().free + count, count), currents_);
    blocks_.push_back(std::move(fields));
    Matrix rows(count, currents_.cols());
    for (Index first = 0; first < rows.cols(); first += count)
      rows.middleCols(first, count) = Product(last_powers_.transpose(), blocks_[first / count]);
    AppendRows(rows, power_);
  }

  static void AppendColumns(const Matrix& more, Matrix& all) {
    all.conservativeResize(more.rows(), all.cols() + more.cols());
    all.rightCols(more.cols()) = more;
  }

  // To a symmetric matrix, with the columns that go with them.
  static void AppendRows(const Matrix& rows, Matrix& all) {
    all.conservativeResize(rows.cols(), rows.cols());
    all.bottomRows(rows.rows()) = rows;
    all.rightCols(rows.rows()) = rows.transpose();
  }

  const WaveOperator& waves_;
  BandMatrix& factor_;
  double squared_;
  double shift_;
  std::vector<Index> far_rows_;    // In the outermost cells.
  std::vector<RowMatrix> blocks_;  // Orthonormal, from the second on.
  RowMatrix last_powers_;          // B times the last block.
  Matrix far_fields_;
  Matrix far_powers_;
  Matrix currents_;
  Matrix form_;
  Matrix power_;
};

double Change(const LosslessLine& line, const LosslessLine& other) {
  return std::max((line.inductance - other.inductance).norm() / line.inductance.norm(),
                  (line.elastance - other.elastance).norm() / line.elastance.norm());
}

std::optional<RitzModes> SettledModes(RitzSpace space, const Matrix& static_inductance) {
  std::optional<RitzModes> last;
  for (int block = 0; block < kMostBlocks; ++block) {
    space.Grow();
    std::optional<RitzModes> modes = space.Modes(static_inductance);
    if (modes && last && Change(modes->line, last->line) < kSettled) return modes;
    last = std::move(modes);
  }
  return std::nullopt;
}

}  // namespace

std::vector<LosslessLine> FollowWaves(const Mesh& mesh, Outline outline,
                                      const SectionValues& section,
                                      const std::vector<double>& wavenumbers) {
  // A shift right on a mode would drown the others.
  constexpr double kAside = 1.003;
  const LosslessLine at_rest{Inverse(SolveUnitPotentials(mesh, outline, MagneticWeights).energies),
                             Inverse(SolveUnitPotentials(mesh, outline, LosslessWeights).energies)};
  const Vector permittivities =
      GeneralEigensystem(
          TransposedProduct(Inverse(at_rest.elastance), at_rest.inductance).cast<Complex>())
          .values.real();
  // The mesh's sides would turn what a mode radiates into a half-space back at it.
  for (const Side* const side : {&section.below, &section.above}) {
    if (!side->shielded && side->open_permittivity > kAside * permittivities.minCoeff())
      return {at_rest};
  }
  const double ceiling = std::max(DensestMaterial(section), section.mask.material.permittivity);
  const WaveOperator waves(mesh, outline, section);
  BandMatrix factor(waves.Unknowns().free, waves.Unknowns().bandwidth);
  std::vector<LosslessLine> lines{at_rest};
  RitzModes last{at_rest, (permittivities.minCoeff() + permittivities.maxCoeff()) / 2.0, 1.0, 1.0};
  double shift = last.middle;
  for (const double wavenumber : wavenumbers) {
    std::optional<RitzModes> modes;
    try {
      modes = SettledModes({waves, factor, wavenumber, kAside * shift, mesh.is_half},
                           at_rest.inductance);
    } catch (const ComputationError&) {
      break;  // The shift has met another wave.
    }
    if (!modes || modes->weakest < kFastestFall * last.weakest ||
        (!mesh.has_walls && modes->far_power > std::max(kMostFarPower, last.far_power)))
      break;
    shift = std::min(2.0 * modes->middle - last.middle, ceiling);
    last = *modes;
    lines.push_back(last.line);
  }
  return lines;
}

}  // namespace sdastrip
