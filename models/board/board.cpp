#include "models/board/board.h"

#include <algorithm>
#include <set>

#include "models/board/board_limits.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

// KiCad's default for a net class.
constexpr double kUsualClearance = 0.2e-3;

// Copper of no net floats, but a sheet of it still carries the return of a fast edge.
bool IsGroundZone(const Zone& zone, const std::vector<std::string>& reasons) {
  return zone.kind != Zone::Kind::kKeepOut && !zone.is_teardrop &&
         (zone.net == kNoNet || !reasons[zone.net].empty());
}

GroundCopper GroundOn(int layer, const BoardLayout& layout, const std::vector<std::string>& reasons,
                      Diagnostics& diagnostics) {
  std::vector<Areas::Part> filled;
  std::vector<Areas::Part> unfilled;
  std::vector<Areas::Part> cleared;
  std::set<std::string> names;
  double clearance = 0.0;
  for (const Zone& zone : layout.zones) {
    const bool is_keep_out = zone.kind == Zone::Kind::kKeepOut;
    if (zone.layer != layer || !(is_keep_out || IsGroundZone(zone, reasons))) continue;
    const bool is_filled = zone.kind == Zone::Kind::kFilled;
    for (const Polygon& polygon : zone.polygons) {
      (is_keep_out ? cleared
       : is_filled ? filled
                   : unfilled)
          .push_back({polygon, zone.pen, !is_filled && &polygon != &zone.polygons.front()});
    }
    if (zone.kind != Zone::Kind::kUnfilled) continue;
    names.insert(zone.net == kNoNet ? "no net" : layout.nets[zone.net]);
    clearance = std::max(clearance, zone.clearance > 0.0 ? zone.clearance : kUsualClearance);
  }
  std::vector<Track> tracks;
  for (const DrawnTrack& drawn : layout.tracks) {
    if (drawn.layer != layer) continue;
    const Track track = TrackOf(drawn);
    if (!reasons[drawn.net].empty()) {
      tracks.push_back(track);
    } else if (!unfilled.empty()) {
      cleared.push_back({track.line.Outline(track.width + 2.0 * clearance)});
    }
  }
  if (unfilled.empty()) {
    cleared.clear();
  } else {
    diagnostics.push_back(
        {Code::kAssumed,
         Format(
             "zones of {} on {} are not filled. They are taken to fill their outlines, except for "
             "keep-outs and {} beside signal tracks; press B in KiCad and save",
             Printable(Join({names.begin(), names.end()}, ", ")), layout.layers.coppers[layer].name,
             Engineering(clearance, "m")),
         layout.layers.coppers[layer].name + " zones"});
  }
  return {Areas(filled), Areas(unfilled), Areas(cleared), tracks, IndexOf(tracks)};
}

std::vector<NetCopper> CopperByNet(const BoardLayout& layout,
                                   const std::vector<std::string>& reasons) {
  std::vector<NetCopper> nets(layout.nets.size());
  for (const DrawnTrack& drawn : layout.tracks) nets[drawn.net].tracks.push_back(TrackOf(drawn));
  for (const Via& via : layout.vias) nets[via.net].vias.push_back(via);
  for (const Pad& pad : layout.pads) nets[pad.net].pads.push_back(pad);
  for (const Zone& zone : layout.zones) {
    if (zone.kind != Zone::Kind::kKeepOut && !zone.is_teardrop && !IsGroundZone(zone, reasons))
      nets[zone.net].zones.push_back(zone);
  }
  return nets;
}

double AntipadOf(const Board& board, const Via& via) {
  // A little more than zones usually leave.
  constexpr double kWidestClearance = 0.55e-3;
  const double pad = std::max(via.diameter, 1.2 * via.drill + kSamePlace) / 2.0;
  double clearance = kWidestClearance;
  for (int layer = via.layers.top; layer <= via.layers.bottom; ++layer) {
    const GroundCopper& ground = board.grounds[layer];
    // A zone that is not filled, or was filled before the via was there, has no hole.
    clearance = std::min(
        clearance, ground.HasZoneAt(via.centre)
                       ? kUsualClearance
                       : ground.filled.DistanceToEdge(via.centre, pad + kWidestClearance) - pad);
  }
  return 2.0 * (pad + std::max(clearance, 0.0));
}

std::string WhyNotRouted(const NetCopper& copper) {
  if (!copper.zones.empty()) return "it has zones but no tracks";
  return copper.pads.size() > 1 ? "its pads have no tracks" : "it has no tracks";
}

}  // namespace

bool GroundCopper::HasZoneAt(Spot spot) const {
  return filled.Holds(spot) || (unfilled.Holds(spot) && !cleared.Holds(spot));
}

std::vector<Span> GroundCopper::ZonesAlong(Spot origin, Spot direction, Span range) const {
  std::vector<Span> spans = filled.Along(origin, direction, range);
  for (const Span& span :
       Without(unfilled.Along(origin, direction, range), cleared.Along(origin, direction, range)))
    spans.push_back(span);
  return United(std::move(spans));
}

Board MakeBoard(BoardLayout layout, std::vector<Ply> plies, const RoleChoice& roles,
                Diagnostics& diagnostics) {
  RequireModestBoard(layout);
  BoardStack stack(std::move(plies), layout.layers, diagnostics);
  Board board{std::move(layout), std::move(stack)};
  const std::vector<std::string>& names = board.layout.nets;
  for (const auto& [option, patterns] :
       {std::pair("--grounds", roles.grounds), {"--signals", roles.signals}}) {
    for (const std::string& pattern : patterns) {
      if (std::ranges::none_of(names,
                               [&](const std::string& name) { return MatchesNet(pattern, name); }))
        throw InputError(Format("{} = '{}': it matches no net", option, Printable(pattern)));
    }
  }
  const std::vector<std::string> reasons = GroundReasons(board.layout, roles);
  for (int layer = 0; layer < board.stack.Layers(); ++layer)
    board.grounds.push_back(GroundOn(layer, board.layout, reasons, diagnostics));
  std::vector<NetCopper> coppers = CopperByNet(board.layout, reasons);
  if (!coppers[kNoNet].tracks.empty())
    board.skipped.push_back({"", "tracks that belong to no net are left out"});
  for (std::size_t net = 1; net < names.size(); ++net) {
    if (!reasons[net].empty()) {
      board.skipped.push_back({names[net], "it is taken as ground: " + reasons[net]});
      continue;
    }
    const std::string reason = WhyNotRouted(coppers[net]);
    Route route = RouteOf(names[net], std::move(coppers[net]));
    for (Barrel& barrel : route.barrels) barrel.antipad = AntipadOf(board, barrel.via);
    if (route.branches.empty()) {
      board.skipped.push_back({names[net], reason});
    } else {
      board.routes.push_back(std::move(route));
    }
  }
  std::ranges::sort(board.routes, {}, &Route::name);
  std::ranges::sort(board.skipped, {}, &SkippedNet::net);
  if (board.layout.unread_shapes > 0) {
    diagnostics.push_back(
        {Code::kNotModelled, Format("{} drawn shapes on copper layers are left out; of drawings, "
                                    "only filled polygons and rectangles that have a net are read",
                                    board.layout.unread_shapes)});
  }
  return board;
}

std::vector<int> RoutesMatching(const Board& board, const std::vector<std::string>& patterns) {
  std::vector<std::string> names;
  for (const Route& route : board.routes) names.push_back(route.name);
  std::vector<int> routes;
  std::vector<bool> is_listed(names.size());
  for (const std::string& pattern : patterns.empty() ? std::vector<std::string>{"*"} : patterns) {
    // A whole name means that net alone, whatever else its case or its wildcards would match.
    const bool is_name = std::ranges::binary_search(names, pattern) && !patterns.empty();
    bool matches = patterns.empty();
    for (int route = 0; route < std::ssize(names); ++route) {
      if (is_name ? names[route] != pattern : !MatchesNet(pattern, names[route])) continue;
      matches = true;
      if (!is_listed[route]) routes.push_back(route);
      is_listed[route] = true;
    }
    if (matches) continue;
    const auto skipped = std::ranges::find_if(
        board.skipped, [&](const SkippedNet& net) { return MatchesNet(pattern, net.net); });
    const std::string closest = ClosestWord(pattern, names);
    throw InputError(Format("--nets = '{}': it matches no routed signal net{}", Printable(pattern),
                            skipped != board.skipped.end()
                                ? Format("; of {}, {}", Printable(skipped->net), skipped->reason)
                            : !closest.empty() ? Format("; did you mean '{}'?", Printable(closest))
                                               : ""));
  }
  return routes;
}

std::string DescribePlace(const Board& board, Spot spot, int layer) {
  return Format("({:.2f}, {:.2f}) mm on {}", 1e3 * spot.real(), 1e3 * spot.imag(),
                board.layout.layers.coppers[layer].name);
}

}  // namespace sdastrip
