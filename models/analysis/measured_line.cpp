// A formula is fitted to the data, from the low frequencies up. So half-wave resonances, which make
// the constants at one frequency indefinite, do no harm, and the phase needs no unwrapping.
#include "models/analysis/measured_line.h"

#include <algorithm>
#include <cmath>

#include "models/table/matrix_line.h"
#include "models/table/network.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/geometry/materials.h"
#include "sda/numerics/least_squares.h"

namespace sdastrip {
namespace {

// The unknowns are these symmetric matrices, each scaled to about 1 for a board's line. Dispersion
// raises L by two terms, with their knees at different shares of the band, and the loss tangent by
// a relaxation at its top. One more unknown, the last, says where roughness sets in.
enum Term : Index {
  kInductive,
  kCapacitive,
  kDirect,
  kSkin,
  kRough,
  kDielectric,
  kRisingLoss,
  kEarlyKnee,
  kLateKnee,
  kTerms
};
constexpr std::array<double, 2> kKnees{0.3, 1.2};
constexpr std::array<Term, 5> kLosses{kDirect, kSkin, kRough, kDielectric, kRisingLoss};

// Of the reactance at the top of the band, for a term of 1; and in ohms over the longest line.
constexpr double kUsualShare = 0.01;
constexpr double kUsualResistance = 0.3;

// Hold at zero what the data cannot tell, and keep the losses positive.
constexpr double kWeightOfTerms = 1e-3;
constexpr double kWeightOfSigns = 0.3;

// Root mean squares of a unit wave: from where the line is reported, and refused.
constexpr double kNotableMisfit = 0.03;
constexpr double kLargestMisfit = 0.06;

struct Terms : std::array<Matrix, kTerms> {
  double rough_onset = 0.0;  // The logarithm of its share of a fifth of the band.
};

Matrix PositivePart(const Matrix& matrix) {
  const auto [values, vectors] = SymmetricEigensystem(matrix);
  const Matrix root = values.cwiseMax(0.0).cwiseSqrt().asDiagonal() * vectors.transpose();
  return TransposedProduct(root, root);
}

double LeastLoss(const Terms& terms) {
  double least = HUGE_VAL;
  for (const Term loss : kLosses)
    least = std::min(least, SymmetricEigensystem(terms[loss]).values.minCoeff());
  return least;
}

// What Hammerstad's factor adds to 1, in its causal form (Dmitriev-Zdorov and others 2018).
Complex RoughExcess(double frequency_over_onset) {
  const Complex root = std::sqrt(kJ * frequency_over_onset);
  return (std::log(1.0 + 2.0 * root / (1.0 + Square(root))) + 2.0 * std::atan(root)) / kPi;
}

class Formula {
 public:
  explicit Formula(const Measurement& measurement)
      : size_(measurement.Conductors()),
        top_(measurement.Highest()),
        inductance_(measurement.Delay() * kUsualReference),
        capacitance_(measurement.Delay() / kUsualReference),
        resistance_(kUsualResistance / measurement.Longest()) {}

  Index Count() const { return kTerms * size_ * (size_ + 1) / 2 + 1; }

  // Strips a little apart in speed and coupled, so that no two modes start alike.
  Vector Start() const {
    Vector unknowns = Vector::Zero(Count());
    Index place = 0;
    for (Index term = 0; term <= kDielectric; ++term) {
      for (Index row = 0; row < size_; ++row) {
        for (Index column = 0; column <= row; ++column) {
          const double mutual = term == kInductive && column + 1 == row ? 0.005 : 0.0;
          unknowns(place++) = row != column ? mutual : term <= kCapacitive ? 1.0 : 0.3;
        }
      }
    }
    return unknowns;
  }

  Terms TermsOf(const Vector& unknowns) const {
    Terms terms;
    Index place = 0;
    for (Matrix& term : terms) {
      term.resize(size_, size_);
      for (Index row = 0; row < size_; ++row) {
        for (Index column = 0; column <= row; ++column)
          term(row, column) = term(column, row) = unknowns(place++);
      }
    }
    terms.rough_onset = unknowns(place);
    return terms;
  }

  // The skin's impedance goes as sqrt(R_dc^2 + 2j Rs^2 f), which is causal and right at both ends.
  LineFunction LineOf(const Terms& terms) const {
    const Matrix direct = resistance_ * terms[kDirect];
    const double skin = kUsualShare * kTwoPi * std::sqrt(top_) * inductance_;
    const double onset =
        Square(std::max(direct.trace(), 0.0) / (skin * std::max(terms[kSkin].trace(), 1e-3)));
    return [*this, terms, direct, skin, onset](double frequency) {
      const auto inside = [&](double at) {
        return 2.0 / kTwoPi * skin / (std::sqrt(Complex(onset, 2.0 * at)) + std::sqrt(onset));
      };
      const auto rough = [&](double at) {
        return inside(at) *
               RoughExcess(5.0 * at / top_ * std::exp(-std::clamp(terms.rough_onset, -9.0, 9.0)));
      };
      const double reference = top_ / 3.0;
      ComplexMatrix inductance = inductance_ * terms[kInductive] +
                                 (inside(frequency) - inside(reference).real()) * terms[kSkin] +
                                 (rough(frequency) - rough(reference).real()) * terms[kRough];
      for (std::size_t knee = 0; knee < kKnees.size(); ++knee)
        inductance += kUsualShare * inductance_ / (1.0 + Square(kKnees[knee] * top_ / frequency)) *
                      terms[kEarlyKnee + knee];
      return LineConstants{
          direct, std::move(inductance),
          capacitance_ *
              (terms[kCapacitive] +
               kUsualShare * CausalLossFunction(frequency, reference) * terms[kDielectric] +
               kUsualShare * (1.0 / Complex(1.0, frequency / top_) - 1.0) * terms[kRisingLoss])};
    };
  }

  static Vector Restraints(const Terms& terms, double weight_of_signs) {
    std::vector<double> restraints{kWeightOfTerms * terms.rough_onset};
    for (Index term = kDirect; term < kTerms; ++term) {
      for (const double entry : terms[term].reshaped())
        restraints.push_back(kWeightOfTerms * entry);
    }
    for (const Term loss : kLosses) {
      for (const double value : SymmetricEigensystem(terms[loss]).values)
        restraints.push_back(weight_of_signs * std::min(value, 0.0));
    }
    return Eigen::Map<const Vector>(restraints.data(), std::ssize(restraints));
  }

 private:
  Index size_;
  double top_;
  double inductance_;
  double capacitance_;
  double resistance_;
};

// Real connectors are not the model of them, so the S-parameters are judged where those are small.
void JudgeMisfit(const Measurement& measurement, const MeasuredLine& line,
                 Diagnostics& diagnostics) {
  constexpr double kTurnsJudged = 2.0;
  constexpr double kAllowanceForEnds = 5.0;
  const double judged = std::max({kTurnsJudged / (measurement.Delay() * measurement.Longest()),
                                  measurement.Highest() / 10.0, 2.0 * measurement.Lowest()});
  const double low = measurement.MisfitOf(line.line, line.ends, judged).scattering;
  const double whole =
      measurement.HasTwoLengths() ? line.misfit.propagation : line.misfit.scattering;
  const double worst = std::max(low, whole);
  const std::string advice =
      measurement.HasTwoLengths()
          ? "check the lengths, --ports, and that both have the same connectors"
          : "check --length and --ports; if connectors are the cause, measure a second length";
  if (!(low <= kLargestMisfit && whole <= kAllowanceForEnds * kLargestMisfit)) {
    throw InputError(
        Format("it is not a uniform line: the nearest one is off by {:.2g} of a unit wave; {}",
               worst, advice));
  }
  if (worst > kNotableMisfit) {
    diagnostics.push_back(
        {Code::kMisfit,
         Format("the nearest uniform line is off by {:.2g} of a unit wave; {}", worst, advice)});
  }
}

}  // namespace

MeasuredLine FitMeasuredLine(const Measurement& measurement, int threads,
                             Diagnostics& diagnostics) {
  constexpr Index kMostMeasuredStrips = 12;
  constexpr double kFirstTurns = 0.2;
  constexpr double kWidening = 2.0;
  constexpr Index kPointsOnTheWay = 40;
  const Index size = measurement.Conductors();
  if (size > kMostMeasuredStrips)
    throw InputError(
        Format("it has {} ports, and the limit is {}", 2 * size, 2 * kMostMeasuredStrips));
  const Formula formula(measurement);
  const Index end_count = measurement.Ends().size();
  LeastSquaresFit fit{Vector(formula.Count() + end_count)};
  fit.unknowns << formula.Start(), measurement.Ends();
  double weight_of_signs = kWeightOfSigns;
  const auto refine = [&](const std::vector<std::size_t>& points,
                          const LeastSquaresOptions& options) {
    fit = FitLeastSquares(
        [&](const Vector& unknowns) {
          const Terms terms = formula.TermsOf(unknowns);
          const Vector errors =
              measurement.Residuals(formula.LineOf(terms), unknowns.tail(end_count), points);
          const Vector restraints = Formula::Restraints(terms, weight_of_signs);
          return Vector(
              (Vector(errors.size() + restraints.size()) << errors, restraints).finished());
        },
        fit.unknowns, options);
  };
  for (double top = kFirstTurns / (measurement.Delay() * measurement.Longest());;
       top *= kWidening) {
    top = std::max(top, measurement.Lowest());
    refine(measurement.PointsUpTo(top, kPointsOnTheWay),
           {.most_steps = 12, .tolerance = 1e-2, .threads = threads});
    if (top >= measurement.Highest()) break;
  }
  // What is left of a negative loss is cut off below, so the other terms must first make up for it.
  constexpr std::array<double, 3> kStiffenings{1.0, 10.0, 100.0};
  constexpr double kHarmless = 1e-3;
  for (const double stiffening : kStiffenings) {
    weight_of_signs = stiffening * kWeightOfSigns;
    refine(measurement.PointsUpTo(measurement.Highest(), std::max<Index>(4000 / Square(size), 100)),
           {.most_steps = std::max(25, 150 / static_cast<int>(size)),
            .tolerance = 3e-4,
            .threads = threads});
    if (LeastLoss(formula.TermsOf(fit.unknowns)) > -kHarmless) break;
  }
  Terms terms = formula.TermsOf(fit.unknowns);
  for (const Term loss : kLosses) terms[loss] = PositivePart(terms[loss]);
  const auto result_of = [&] {
    MeasuredLine line{formula.LineOf(terms), fit.unknowns.tail(end_count)};
    line.misfit = measurement.MisfitOf(line.line, line.ends, measurement.Highest());
    return line;
  };
  MeasuredLine result = result_of();
  // A line that is its own mirror image but for noise gets even and odd modes.
  for (Matrix& term : terms) term = (0.5 * (term + term.reverse())).eval();
  const MeasuredLine mirrored = result_of();
  const auto is_as_good = [&](double Misfit::*part) {
    constexpr double kLeastNoise = 1e-5;
    return mirrored.misfit.*part <= 1.01 * result.misfit.*part + kLeastNoise;
  };
  if (is_as_good(&Misfit::scattering) && is_as_good(&Misfit::propagation)) result = mirrored;
  JudgeMisfit(measurement, result, diagnostics);
  if (!fit.has_converged)
    diagnostics.push_back({Code::kMisfit,
                           "the search for the nearest uniform line stopped before it had settled",
                           "search"});
  return result;
}

LineTable TableOf(const MeasuredLine& line, const Measurement& measurement) {
  LineTable table = TabulateFormula(line.line, measurement.Highest(), measurement.Highest());
  table.validity.end_reason = "the measurement ends there";
  AcceptStoredTable(table);
  return table;
}

}  // namespace sdastrip
