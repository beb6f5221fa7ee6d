#include "models/board/plainer_profile.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace sdastrip {
namespace {

constexpr double kNarrowestPlainGround = 0.2e-3;

// With a layer that has only ground taken away, or made a solid plane.
void AddWithoutLayers(const Profile& profile, std::vector<Profile>& changes) {
  std::set<int> bare;
  for (const ProfileStrip& strip : profile.strips) bare.insert(strip.layer);
  const std::vector<ProfileStrip> signals = profile.Signals();
  for (const ProfileStrip& signal : signals) bare.erase(signal.layer);
  const auto [top, bottom] = std::ranges::minmax(signals, {}, &ProfileStrip::layer);
  for (const int layer : bare) {
    std::erase_if(changes.emplace_back(profile).strips,
                  [&](const ProfileStrip& strip) { return strip.layer == layer; });
    if (top.layer < layer && layer < bottom.layer) continue;
    const bool is_above = layer < top.layer;
    Profile& solid = changes.emplace_back(profile);
    solid.planes[is_above ? 0 : 1] = layer;
    std::erase_if(solid.strips, [&](const ProfileStrip& strip) {
      return is_above ? strip.layer <= layer : strip.layer >= layer;
    });
  }
}

// With one ground strip taken away, joined to the next, or narrowed at either edge.
void AddWithLessGround(const Profile& profile, Index index, std::vector<Profile>& changes) {
  const ProfileStrip& strip = profile.strips[index];
  const auto change = [&](Index dropped, Span extent) {
    std::vector<ProfileStrip>& strips = changes.emplace_back(profile).strips;
    strips[index] = {strip.layer, extent.Middle(), extent.Size(), true};
    if (dropped >= 0) strips.erase(strips.begin() + dropped);
  };
  const Span extent = strip.Extent();
  change(index, extent);
  if (index + 1 < std::ssize(profile.strips)) {
    const ProfileStrip& next = profile.strips[index + 1];
    if (next.is_ground && next.layer == strip.layer)
      change(index + 1, {extent.from, next.Extent().to});
  }
  if (strip.width < 2.0 * kNarrowestPlainGround) return;
  constexpr double kCutStep = 10e-6;
  const double cut =
      kCutStep * std::round(strip.width * (extent.Holds(0.0) ? 0.25 : 0.5) / kCutStep);
  if (extent.to > 0.0) change(-1, {extent.from, extent.to - cut});
  if (extent.from < 0.0) change(-1, {extent.from + cut, extent.to});
}

}  // namespace

Profile PlainerProfile(Profile profile, const std::function<bool(const Profile&)>& will_do) {
  for (;;) {
    std::vector<Profile> changes;
    AddWithoutLayers(profile, changes);
    std::vector<Index> grounds;
    for (Index index = 0; index < std::ssize(profile.strips); ++index) {
      if (profile.strips[index].is_ground) grounds.push_back(index);
    }
    // What reaches furthest matters least, and costs most.
    std::ranges::stable_sort(grounds, std::greater(), [&](Index index) {
      return std::abs(profile.strips[index].centre) + profile.strips[index].width / 2.0;
    });
    for (const Index index : grounds) AddWithLessGround(profile, index, changes);
    const auto change = std::ranges::find_if(changes, [&](const Profile& changed) {
      return changed.HasReturn() == profile.HasReturn() && will_do(changed);
    });
    if (change == changes.end()) return profile;
    profile = std::move(*change);
  }
}

}  // namespace sdastrip
