#include "models/board/palette.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "models/board/plainer_profile.h"

namespace sdastrip {
namespace {

// Of a unit step, for each stretch.
constexpr double kLikenessError = 0.002;

// Of a unit step, for what is left out of a cross-section: for each stretch, and for each rise time
// of its delay.
constexpr double kPlainerError = 3e-4;
constexpr double kPlainerErrorPerRise = 0.012;

// Of the resistance at DC.
constexpr double kResistanceError = 0.1;

Likeness LikenessOfPiece(const Piece& piece) {
  std::vector<Sighting> sightings;
  int signal = 0;
  for (const ProfileStrip& strip : piece.section->profile.strips) {
    const auto strand =
        std::ranges::find(piece.strands, strip.is_ground ? -1 : signal++, &Strand::signal);
    if (strip.is_ground || strand != piece.strands.end())
      sightings.push_back({strip, static_cast<int>(strand - piece.strands.begin())});
  }
  // From the first or the last signal, so that it does not matter which of them was cut.
  std::ranges::stable_sort(sightings, {},
                           [](const Sighting& sighting) { return sighting.strip.is_ground; });
  const auto last = static_cast<Index>(piece.strands.size()) - 1;
  OwnedProfile owned = StandardProfile(sightings, piece.section->profile.planes);
  if (sightings[last].strip.layer == sightings[0].strip.layer) {
    std::swap(sightings[0], sightings[last]);
    OwnedProfile other = StandardProfile(sightings, piece.section->profile.planes);
    if (other.profile > owned.profile) owned = std::move(other);
  }
  return {std::move(owned.profile), std::move(owned.owners), piece.values};
}

// About how long it takes to solve, in units of a bare strip.
double CostOf(const Profile& profile) {
  std::set<int> layers;
  for (const ProfileStrip& strip : profile.strips) layers.insert(strip.layer);
  return static_cast<double>(profile.strips.size() * Square(layers.size()));
}

// Into two, round the two pieces that are least alike.
std::array<Stretch, 2> Halves(Stretch stretch) {
  std::vector<Piece>& pieces = stretch.pieces;
  const auto distance = [](const LineValues& from, const Piece& piece) {
    return Difference(from, piece.values, 1.0, true);
  };
  const auto take_furthest = [&](const LineValues& from) {
    const auto furthest = std::ranges::max_element(
        pieces, {}, [&](const Piece& piece) { return distance(from, piece); });
    Stretch seed(std::move(*furthest));
    pieces.erase(furthest);
    return seed;
  };
  Stretch first = take_furthest(stretch.values);
  Stretch second = take_furthest(first.values);
  const std::array<LineValues, 2> seeds{first.values, second.values};
  for (Piece& piece : pieces)
    (distance(seeds[0], piece) < distance(seeds[1], piece) ? first : second).Add(std::move(piece));
  return {std::move(first), std::move(second)};
}

}  // namespace

std::optional<Likeness> Palette::LikenessOf(const Stretch& stretch) {
  const LineValues& wanted = stretch.values;
  const double delay_in_rises = stretch.Length() * wanted.Delay() / rise_;
  const auto error_of = [&](const LineValues& values) {
    return values.inductance.size() == wanted.inductance.size()
               ? Difference(wanted, values, delay_in_rises, true)
               : HUGE_VAL;
  };
  // Loss is not in that error, and matters once the line is long.
  const auto loses_alike = [&](const LineValues& values) {
    return std::abs(values.dc_resistances.sum() / wanted.dc_resistances.sum() - 1.0) <
               kResistanceError &&
           std::abs(values.laminate.loss_tangent - wanted.laminate.loss_tangent) * delay_in_rises <
               kLikenessError;
  };
  const Likeness* best = nullptr;
  for (const Likeness& used : used_) {
    if (error_of(used.values) < (best != nullptr ? error_of(best->values) : kLikenessError) &&
        loses_alike(used.values))
      best = &used;
  }
  if (best != nullptr) return *best;
  const Piece& cheapest = *std::ranges::min_element(stretch.pieces, {}, [&](const Piece& piece) {
    const double error = error_of(piece.values);
    return std::tuple(error > kLikenessError, CostOf(piece.section->profile), error);
  });
  if (error_of(cheapest.values) > kLikenessError && stretch.pieces.size() > 1) return std::nullopt;
  Likeness likeness = LikenessOfPiece(cheapest);
  std::vector<int> signals(likeness.strands.size());
  for (int signal = 0; signal < std::ssize(signals); ++signal)
    signals[likeness.strands[signal]] = signal;
  const auto values_of = [&](const Profile& profile) {
    return SolvedProfile(profile, stack_).ValuesOf(signals);
  };
  // Less ground always errs the same way, so many short stretches must not add their errors up.
  const double allowed =
      std::min(kLikenessError / 2.0, kPlainerError + kPlainerErrorPerRise * delay_in_rises);
  const LineValues whole = values_of(likeness.profile);
  likeness.profile = PlainerProfile(std::move(likeness.profile), [&](const Profile& profile) {
    return Difference(whole, values_of(profile), delay_in_rises, true) < allowed;
  });
  likeness.values = values_of(likeness.profile);
  return used_.emplace_back(std::move(likeness));
}

void Palette::Paint(std::vector<Stretch> stretches, std::vector<Stretch>& painted,
                    std::vector<Likeness>& likenesses) {
  // The longest choose first, and the short ones make do with their choices.
  std::multimap<double, Stretch, std::greater<>> waiting;
  const auto add = [&](Stretch& stretch) {
    const double length = std::round(stretch.Length() / kSamePlace);
    waiting.emplace(length, std::move(stretch));
  };
  std::ranges::for_each(stretches, add);
  while (!waiting.empty()) {
    Stretch stretch = std::move(waiting.extract(waiting.begin()).mapped());
    if (std::optional<Likeness> likeness = LikenessOf(stretch)) {
      painted.push_back(std::move(stretch));
      likenesses.push_back(std::move(*likeness));
    } else {
      for (Stretch& half : Halves(std::move(stretch))) add(half);
    }
  }
}

}  // namespace sdastrip
