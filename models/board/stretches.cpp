#include "models/board/stretches.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sdastrip {
namespace {

// Of a unit step, for each stretch.
constexpr double kMergeError = 0.004;

// In rise times. Within this the order of pieces hardly shows, only their sum.
constexpr double kScrapDelay = 0.1;

// What a piece that is moved past another is taken to reflect.
constexpr double kUsualMismatch = 0.1;

// Shorter pieces are left by rounding.
constexpr double kShortestPiece = 2.0 * kSamePlace;

using BranchKey = std::pair<int, int>;

BranchKey KeyOf(const Strand& strand) { return {strand.route, strand.branch}; }

const SurveyedBranch& BranchOf(const Survey& survey, const Strand& strand) {
  return survey.routes[strand.route][strand.branch];
}

// `shares` count from 0 at its start to 1 at its end.
Strand PartOf(Strand strand, Span shares) {
  const double from = strand.from;
  strand.from = std::lerp(from, strand.to, shares.from);
  strand.to = std::lerp(from, strand.to, shares.to);
  return strand;
}

class Ledger {
 public:
  void Take(const Strand& strand) {
    std::vector<Span>& spans = taken_[KeyOf(strand)];
    spans.insert(std::ranges::upper_bound(spans, strand.Extent().from, {}, &Span::from),
                 strand.Extent());
  }

  // The shares of it that are still free.
  std::vector<Span> FreeOf(const Strand& strand) {
    const std::vector<Span>& spans = taken_[KeyOf(strand)];
    const Span extent = strand.Extent();
    if (extent.Size() < kShortestPiece) return {};
    std::vector<Span> free =
        Without({extent}, {std::ranges::lower_bound(spans, extent.from, {}, &Span::to),
                           std::ranges::upper_bound(spans, extent.to, {}, &Span::from)});
    std::erase_if(free, [](const Span& span) { return span.Size() < kShortestPiece; });
    for (Span& span : free) {
      const double first = (span.from - strand.from) / (strand.to - strand.from);
      const double second = (span.to - strand.from) / (strand.to - strand.from);
      span = {std::min(first, second), std::max(first, second)};
    }
    return free;
  }

 private:
  std::map<BranchKey, std::vector<Span>> taken_;  // Ascending.
};

Piece CoupledPiece(const Survey& survey, const BoardSection* section, std::vector<Strand> strands) {
  std::ranges::sort(strands, {}, [](const Strand& strand) {
    return std::pair(KeyOf(strand), strand.Extent().from);
  });
  const bool is_backward = strands.front().to < strands.front().from;
  Piece piece{section};
  std::vector<int> signals;
  for (Strand& strand : strands) {
    if (is_backward) std::swap(strand.from, strand.to);
    signals.push_back(strand.signal);
    piece.lengths.push_back(BranchOf(survey, strand).LengthOf(strand.Extent()));
  }
  piece.values = section->solved->ValuesOf(signals);
  piece.strands = std::move(strands);
  return piece;
}

void AddPieces(const Survey& survey, const Claim& claim, Ledger& ledger,
               std::vector<Piece>& pieces) {
  std::vector<Strand> strands{claim.cell->own};
  strands.insert(strands.end(), claim.neighbours.begin(), claim.neighbours.end());
  std::vector<std::vector<Span>> free;
  std::vector<double> breaks;
  for (const Strand& strand : strands) {
    for (const Span& span : free.emplace_back(ledger.FreeOf(strand)))
      breaks.insert(breaks.end(), {span.from, span.to});
    if (free.front().empty()) return;
  }
  std::ranges::sort(breaks);
  for (std::size_t index = 1; index < breaks.size(); ++index) {
    const Span shares{breaks[index - 1], breaks[index]};
    if (shares.Size() * claim.cell->Length() < kShortestPiece) continue;
    std::vector<Strand> parts;
    for (std::size_t strand = 0; strand < strands.size(); ++strand) {
      const Strand part = PartOf(strands[strand], shares);
      const auto is_free = [&](const Span& span) { return span.Holds(shares.Middle()); };
      const auto is_twice = [&](const Strand& other) {
        return KeyOf(other) == KeyOf(part) && other.Extent().GapTo(part.Extent()) < 0.0;
      };
      if (std::ranges::any_of(free[strand], is_free) && std::ranges::none_of(parts, is_twice))
        parts.push_back(part);
      if (parts.empty()) break;
    }
    if (parts.size() < 2) continue;
    for (const Strand& part : parts) ledger.Take(part);
    pieces.push_back(CoupledPiece(survey, claim.cell->section, std::move(parts)));
  }
}

// Pieces of one kind can be one line.
std::vector<std::tuple<int, int, bool>> KindOf(const Piece& piece) {
  std::vector<std::tuple<int, int, bool>> kind;
  for (const Strand& strand : piece.strands)
    kind.emplace_back(strand.route, strand.branch, strand.to < strand.from);
  return kind;
}

// A stretch that is still growing.
class Merger {
 public:
  Merger(const Survey& survey, const Piece& first, double rise, double coupling_weight)
      : survey_(&survey),
        coupling_weight_(coupling_weight),
        rises_per_metre_(first.values.Delay() / rise) {
    for (const Strand& strand : first.strands) hulls_.push_back(strand.Extent());
  }

  // If it does, the piece counts as taken in.
  bool Accepts(const Stretch& stretch, const Piece& piece) {
    const double shorter = rises_per_metre_ * std::min(stretch.Length(), piece.Length());
    double moved = 0.0;
    double widest = 0.0;
    std::vector<Span> hulls = hulls_;
    for (std::size_t index = 0; index < hulls.size(); ++index) {
      const Span extent = piece.strands[index].Extent();
      const double gap = rises_per_metre_ * std::max(0.0, extent.GapTo(hulls[index]));
      const Span between{std::min(extent.to, hulls[index].to),
                         std::max(extent.from, hulls[index].from)};
      moved = std::max(
          moved, 2.0 * kUsualMismatch * std::min(gap, shorter) +
                     CornersWithin(piece.strands[index], between) * std::min(1.0, 2.0 * shorter));
      hulls[index] = {std::min(hulls[index].from, extent.from),
                      std::max(hulls[index].to, extent.to)};
      widest = std::max(widest, rises_per_metre_ * hulls[index].Size());
    }
    error_ += moved + Difference(stretch.values, piece.values, shorter, false, coupling_weight_);
    hulls_ = std::move(hulls);
    return widest < kScrapDelay || error_ < kMergeError;
  }

 private:
  // What their capacitors reflect.
  double CornersWithin(const Strand& strand, Span extent) const {
    const std::vector<Corner>& corners = BranchOf(*survey_, strand).corners;
    double shortening = 0.0;
    for (auto corner =
             std::ranges::lower_bound(corners, extent.from - kShortestPiece, {}, &Corner::position);
         corner != corners.end() && corner->position < extent.to + kShortestPiece; ++corner)
      shortening += corner->shortening;
    return rises_per_metre_ * shortening / 2.0;
  }

  const Survey* survey_;
  double coupling_weight_;
  double rises_per_metre_;
  std::vector<Span> hulls_;
  double error_ = 0.0;
};

// Weak crosstalk is to be right to the same share of itself as strong crosstalk.
double CouplingWeight(const std::vector<Piece>& pieces) {
  constexpr double kStrongCoupling = 0.2;
  double strongest = kStrongCoupling / 100.0;
  for (const Piece& piece : pieces) {
    for (const Strand& other : std::span(piece.strands).subspan(1))
      strongest = std::max(
          strongest, piece.section->solved->Backward(piece.strands.front().signal, other.signal));
  }
  return std::max(1.0, kStrongCoupling / strongest);
}

double MeanOf(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace

double Piece::Length() const { return MeanOf(lengths); }

Stretch::Stretch(Piece first) : lengths(first.lengths), values(first.values) {
  for (const Strand& strand : first.strands) middles.push_back(strand.Extent().Middle());
  pieces.push_back(std::move(first));
}

void Stretch::Add(Piece piece) {
  const double share = piece.Length() / (MeanOf(lengths) + piece.Length());
  Blend(piece.values, share, values);
  for (std::size_t index = 0; index < lengths.size(); ++index) {
    lengths[index] += piece.lengths[index];
    middles[index] = std::lerp(middles[index], piece.strands[index].Extent().Middle(), share);
  }
  pieces.push_back(std::move(piece));
}

double Stretch::Length() const { return std::ranges::min(lengths); }

std::vector<Piece> CoupledPieces(const Survey& survey, const std::vector<Claim>& claims) {
  Ledger ledger;
  std::vector<Piece> pieces;
  for (const Claim& claim : claims) AddPieces(survey, claim, ledger, pieces);
  return pieces;
}

std::vector<Piece> SinglePieces(const Survey& survey, const std::vector<int>& routes,
                                const std::vector<Stretch>& coupled) {
  Ledger ledger;
  std::vector<Piece> pieces;
  for (const Stretch& stretch : coupled) {
    for (const Piece& piece : stretch.pieces) {
      for (const Strand& strand : piece.strands) ledger.Take(strand);
    }
    for (std::size_t index = 0; index < stretch.lengths.size(); ++index) {
      const double surplus = stretch.lengths[index] - stretch.Length();
      if (surplus < kShortestPiece) continue;
      const Cell& cell = BranchOf(survey, stretch.Strands()[index]).CellAt(stretch.middles[index]);
      Strand strand = cell.own;
      strand.from = strand.to = stretch.middles[index];
      pieces.push_back({cell.section, {strand}, {surplus}, cell.values});
    }
  }
  for (const int route : routes) {
    for (const SurveyedBranch& branch : survey.routes[route]) {
      for (const Cell& cell : branch.cells) {
        for (const Span& shares : ledger.FreeOf(cell.own)) {
          const Strand part = PartOf(cell.own, shares);
          pieces.push_back({cell.section, {part}, {branch.LengthOf(part.Extent())}, cell.values});
        }
      }
    }
  }
  return pieces;
}

std::vector<Stretch> Merged(const Survey& survey, std::vector<Piece> pieces, double rise) {
  std::map<std::vector<std::tuple<int, int, bool>>, std::vector<Piece*>> kinds;
  for (Piece& piece : pieces) kinds[KindOf(piece)].push_back(&piece);
  const double coupling_weight = CouplingWeight(pieces);
  std::vector<Stretch> stretches;
  for (auto& [kind, alike] : kinds) {
    std::ranges::stable_sort(alike, {},
                             [](const Piece* piece) { return piece->strands.front().from; });
    std::optional<Merger> merger;
    for (Piece* const piece : alike) {
      if (merger && merger->Accepts(stretches.back(), *piece)) {
        stretches.back().Add(std::move(*piece));
      } else {
        merger.emplace(survey, *piece, rise, coupling_weight);
        stretches.emplace_back(std::move(*piece));
      }
    }
  }
  return stretches;
}

}  // namespace sdastrip
