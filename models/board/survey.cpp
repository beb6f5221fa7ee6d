#include "models/board/survey.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>

#include "sda/base/error.h"
#include "sda/base/format.h"

namespace sdastrip {
namespace {

// Narrower than any gap that is etched in a plane.
constexpr double kCutPitch = 0.1e-3;

// Where a neighbour or a plane starts is found to the pitch over 2 to this power.
constexpr int kHalvings = 8;

// A profile that a net has for less than this is moved to the coarse grid.
constexpr double kShortestExact = 2.03e-3;

struct Sample {
  View view;
  OwnedProfile exact;
  Span extent;  // On its track.
};

// The same neighbours and planes, if perhaps at other distances.
bool IsSameCompany(const View& first, const View& second) {
  const auto owners = [](const View& view) {
    std::multiset<int> found;
    for (const auto& [strip, owner] : view.sightings) {
      if (!strip.is_ground) found.insert(owner);
    }
    return found;
  };
  return first.covers == second.covers && owners(first) == owners(second);
}

// The owners of a profile are the places of its signals among the view's sightings.
OwnedProfile ProfileOf(View view) {
  for (int place = 0; place < std::ssize(view.sightings); ++place)
    view.sightings[place].owner = place;
  return StandardProfile(std::move(view.sightings), view.planes);
}

class RouteCutter {
 public:
  RouteCutter(const Cutter& cutter, Survey& survey) : cutter_(cutter), survey_(survey) {}

  // The route's tracks are those from `first` to before `last`.
  void Cut(int first, int last) {
    std::vector<std::vector<Sample>> samples;
    std::map<Profile, double> lengths;
    for (int track = first; track < last; ++track) {
      for (const Sample& sample : samples.emplace_back(SamplesOf(track)))
        lengths[sample.exact.profile] += sample.extent.Size();
    }
    for (int track = first; track < last; ++track) {
      const Sample* opening = nullptr;
      OwnedProfile open;
      for (const Sample& sample : samples[track - first]) {
        OwnedProfile owned = lengths.at(sample.exact.profile) > kShortestExact
                                 ? sample.exact
                                 : ProfileOf(cutter_.Coarsened(sample.view));
        if (opening != nullptr && owned.profile == open.profile &&
            IsSameCompany(opening->view, sample.view))
          continue;
        if (opening != nullptr) AddCell(track, open, *opening, *(&sample - 1));
        opening = &sample;
        open = std::move(owned);
      }
      AddCell(track, open, *opening, samples[track - first].back());
    }
  }

 private:
  // They lie alike from either end.
  std::vector<Sample> SamplesOf(int track) const {
    const double length = cutter_.Tracks()[track].track.line.length;
    const int count =
        static_cast<int>(length / kCutPitch + 0.9863) + (length < kCutPitch / 2 ? 1 : 0);
    const double pitch = length / count;
    std::vector<Sample> samples;
    for (int index = 0; index < count; ++index) {
      Sample sample{cutter_.Look(track, (index + 0.5) * pitch), {}, {index * pitch, length}};
      sample.exact = ProfileOf(sample.view);
      if (index > 0) {
        if (!IsSameCompany(samples.back().view, sample.view))
          sample.extent.from =
              Change(track, samples.back().view, sample.view, index * pitch, pitch);
        samples.back().extent.to = sample.extent.from;
      }
      samples.push_back(std::move(sample));
    }
    return samples;
  }

  double Change(int track, const View& before, const View& after, double position,
                double pitch) const {
    for (int halving = 0; halving < kHalvings; ++halving) {
      pitch /= 2.0;
      const View view = cutter_.Look(track, position);
      if (IsSameCompany(view, before)) position += pitch / 2.0;
      if (IsSameCompany(view, after)) position -= pitch / 2.0;
    }
    return position;
  }

  void AddCell(int number, const OwnedProfile& owned, const Sample& first, const Sample& last) {
    const PlacedTrack& own = cutter_.Tracks()[number];
    Cell cell{.section = SectionFor(owned.profile), .covers = first.view.covers};
    for (int signal = 0; signal < std::ssize(owned.owners); ++signal) {
      const auto& [strip, owner] = first.view.sightings[owned.owners[signal]];
      const PlacedTrack& other = cutter_.Tracks()[owner];
      const auto beside = [&](double position, double offset) {
        const CentreLine& line = own.track.line;
        return other.start +
               other.track.line.Nearest(line.At(position) + kJ * line.HeadingAt(position) * offset);
      };
      if (owner == number) {
        cell.own = {own.route, own.branch, own.start + first.extent.from,
                    own.start + last.extent.to, signal};
        continue;
      }
      const auto at_end = std::ranges::min_element(
          last.view.sightings, {}, [&strip = strip, &owner = owner](const Sighting& sighting) {
            return std::pair(sighting.strip.is_ground || sighting.owner != owner,
                             std::abs(sighting.strip.centre - strip.centre));
          });
      cell.neighbours.push_back({other.route, other.branch, beside(first.extent.from, strip.centre),
                                 beside(last.extent.to, at_end->strip.centre), signal});
    }
    survey_.routes[own.route][own.branch].cells.push_back(std::move(cell));
  }

  const BoardSection* SectionFor(const Profile& profile) {
    const std::lock_guard<std::mutex> lock(mutex_);
    const BoardSection*& section = sections_[profile];
    if (section == nullptr)
      section = survey_.sections.emplace_back(new BoardSection{profile}).get();
    return section;
  }

  const Cutter& cutter_;
  Survey& survey_;
  std::mutex mutex_;
  std::map<Profile, const BoardSection*> sections_;
};

std::vector<Corner> CornersOf(const Board& board, const Branch& branch,
                              const SurveyedBranch& surveyed) {
  constexpr double kLeastTurn = 0.1;
  std::vector<Corner> corners;
  for (std::size_t index = 1; index < branch.tracks.size(); ++index) {
    const CentreLine& before = branch.tracks[index - 1].line;
    const CentreLine& after = branch.tracks[index].line;
    const double angle = std::arg(after.heading / before.HeadingAt(before.length));
    const double position = branch.starts[index];
    // Half from the line on each side.
    for (const double side : {-kSamePlace, kSamePlace}) {
      const LocalLine line = LocalLineOf(board, surveyed.CellAt(position + side));
      if (std::abs(angle) < kLeastTurn || !line.HasPlane()) continue;
      const Discontinuity model = Bend(line, angle);
      // The corners of a short jog undo each other in part.
      const double size = std::min({line.PlateWidth(), before.length, after.length});
      const double shortening = (BendLength(line, angle) - model.inductance / line.inductance) *
                                size / line.PlateWidth() / 2.0;
      corners.push_back({position, size / 2.0, shortening, shortening * line.capacitance, model});
    }
  }
  return corners;
}

}  // namespace

const Cell& SurveyedBranch::CellAt(double position) const {
  return *std::ranges::upper_bound(cells.begin(), cells.end() - 1, position, {},
                                   [](const Cell& cell) { return cell.own.to; });
}

double SurveyedBranch::LengthOf(Span extent) const {
  auto corner = std::ranges::lower_bound(corners, extent.from, {}, &Corner::position);
  corner -= std::min<Index>(2, corner - corners.begin());
  double length = extent.Size();
  for (int beyond = 0; corner != corners.end() && beyond < 2; ++corner) {
    const double overlap = std::min(extent.to, corner->position + corner->reach) -
                           std::max(extent.from, corner->position - corner->reach);
    length -= corner->shortening * std::max(overlap, 0.0) / (2.0 * corner->reach);
    if (corner->position > extent.to) ++beyond;
  }
  return length;
}

Survey CutRoutes(const Board& board, const std::vector<int>& routes, Neighbourhood neighbourhood,
                 const ForEach& for_each) {
  Survey survey;
  survey.routes.resize(board.routes.size());
  survey.failures.resize(board.routes.size());
  std::vector<int> firsts{0};
  for (const int route : routes) {
    survey.routes[route].resize(board.routes[route].branches.size());
    firsts.push_back(firsts.back());
    for (const Branch& branch : board.routes[route].branches)
      firsts.back() += static_cast<int>(branch.tracks.size());
  }
  const Cutter cutter(board, routes, neighbourhood);
  RouteCutter route_cutter(cutter, survey);
  for_each("cutting net", std::ssize(routes),
           [&](Index index) { route_cutter.Cut(firsts[index], firsts[index + 1]); });
  return survey;
}

void SolveRoutes(const Board& board, const std::vector<int>& routes, const ForEach& for_each,
                 Survey& survey) {
  std::set<const BoardSection*> needed;
  for (const int route : routes) {
    for (const SurveyedBranch& branch : survey.routes[route]) {
      for (const Cell& cell : branch.cells) needed.insert(cell.section);
    }
  }
  std::vector<BoardSection*> sections;
  for (const std::unique_ptr<BoardSection>& section : survey.sections) {
    if (needed.contains(section.get())) sections.push_back(section.get());
  }
  for_each("solving section", std::ssize(sections), [&](Index index) {
    BoardSection& section = *sections[index];
    try {
      section.solved.emplace(section.profile, board.stack);
    } catch (const InputError& error) {
      section.failure = error.what();
    } catch (const ComputationError& error) {
      section.failure = error.Reason();
    }
  });
  for (const int route : routes) {
    for (std::size_t index = 0; index < survey.routes[route].size(); ++index) {
      const Branch& branch = board.routes[route].branches[index];
      SurveyedBranch& surveyed = survey.routes[route][index];
      for (Cell& cell : surveyed.cells) {
        if (cell.section->solved) {
          cell.values = cell.section->solved->ValuesOf({cell.own.signal});
        } else {
          survey.failures[route] =
              Format("its cross-section at {} cannot be solved: {}",
                     DescribePlace(board, branch.At(cell.own.from), branch.Layer()),
                     cell.section->failure);
        }
      }
      if (survey.failures[route].empty()) surveyed.corners = CornersOf(board, branch, surveyed);
    }
  }
}

LocalLine LocalLineOf(const Board& board, const Cell& cell) {
  const ProfileStrip strip = cell.section->profile.Signals()[cell.own.signal];
  return {strip.width,
          {board.stack.Between(strip.layer, cell.covers[0]),
           board.stack.Between(strip.layer, cell.covers[1])},
          cell.values.laminate.permittivity,
          cell.values.inductance(0),
          cell.values.capacitance(0)};
}

}  // namespace sdastrip
