#include "models/board/profile.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace sdastrip {
namespace {

// Halves go down, with room for the error of a turned board.
double Rounded(double value, double step) {
  return std::copysign(std::floor(std::abs(value) / step + 0.47) * step, value) + 0.0;
}

double OnLogGrid(double size, double step) {
  constexpr double kGridOrigin = 0.2e-3;
  return kGridOrigin * std::exp(step * std::round(std::log(size / kGridOrigin) / step));
}

// Even within `distance` of the track, and logarithmic beyond.
double OnSidewaysGrid(double place, double distance, double step) {
  return distance * std::sinh(step * std::round(std::asinh(place / distance) / step));
}

// In natural logarithms. Each reason to care less doubles the step.
constexpr double kFinestGapStep = 0.0866;
constexpr double kCoarsestStep = 8.0 * kFinestGapStep;

// `strips` go outward from `anchor`, which has been moved from `was`.
void CoarsenOutward(const std::vector<ProfileStrip*>& strips, double side, double height,
                    bool all_matter, Span was, ProfileStrip anchor, double step) {
  for (ProfileStrip* const strip : strips) {
    const double gap = strip->Extent().GapTo(was);
    const double own_step =
        step * (strip->is_ground ? 2.0 : 1.0) * (gap > 2.0 * height ? 2.0 : 1.0);
    was = strip->Extent();
    if (strip->is_ground) strip->width = OnLogGrid(strip->width, kCoarsestStep);
    strip->centre = anchor.centre + side * ((anchor.width + strip->width) / 2.0 +
                                            OnLogGrid(gap, std::min(own_step, kCoarsestStep)));
    anchor = *strip;
    if (!all_matter) step *= 4.0;
  }
}

}  // namespace

std::vector<ProfileStrip> Profile::Signals() const {
  std::vector<ProfileStrip> signals = strips;
  std::erase_if(signals, [](const ProfileStrip& strip) { return strip.is_ground; });
  return signals;
}

bool Profile::HasReturn() const {
  return HasPlane() || std::ranges::any_of(strips, &ProfileStrip::is_ground);
}

OwnedProfile StandardProfile(std::vector<Sighting> sightings, LayersAround planes) {
  const ProfileStrip first = sightings.front().strip;
  for (auto& [strip, owner] : sightings) {
    strip.centre = Rounded(strip.centre - first.centre, strip.is_ground ? 0.5e-6 : 1e-6);
    strip.width = Rounded(strip.width, strip.is_ground ? 1e-6 : 1e-7);
  }
  std::array<OwnedProfile, 2> images;
  for (OwnedProfile& image : images) {
    std::ranges::sort(sightings, {}, [&](const Sighting& sighting) {
      return std::tuple(sighting.strip.layer != first.layer, sighting.strip.layer,
                        sighting.strip.centre);
    });
    image.profile.planes = planes;
    for (auto& [strip, owner] : sightings) {
      image.profile.strips.push_back(strip);
      if (!strip.is_ground) image.owners.push_back(owner);
      strip.centre = 0.0 - strip.centre;
    }
  }
  return std::move(images[images[1].profile > images[0].profile ? 1 : 0]);
}

void Coarsen(const std::vector<double>& distances, bool all_matter,
             std::vector<Sighting>& sightings) {
  const int own_layer = sightings.front().strip.layer;
  std::set<int> layers;
  for (const Sighting& sighting : sightings) layers.insert(sighting.strip.layer);
  for (const int layer : layers) {
    std::vector<ProfileStrip*> strips;
    for (Sighting& sighting : sightings) {
      if (sighting.strip.layer == layer) strips.push_back(&sighting.strip);
    }
    std::ranges::sort(strips, {}, &ProfileStrip::centre);
    const auto anchor = std::ranges::min_element(strips, {}, [](const ProfileStrip* strip) {
      return std::pair(strip->is_ground, std::abs(strip->centre));
    });
    const double distance = distances[layer];
    if ((*anchor)->is_ground) {
      for (ProfileStrip* const strip : strips) {
        const Span extent{OnSidewaysGrid(strip->Extent().from, distance, kCoarsestStep / 2.0),
                          OnSidewaysGrid(strip->Extent().to, distance, kCoarsestStep / 2.0)};
        strip->centre = extent.Middle();
        strip->width = extent.Size();
      }
      continue;
    }
    const Span was = (*anchor)->Extent();
    (*anchor)->centre = OnSidewaysGrid((*anchor)->centre, distance, kCoarsestStep / 3.0);
    const double step = layer == own_layer || all_matter ? kFinestGapStep : kCoarsestStep / 2.0;
    CoarsenOutward({anchor + 1, strips.end()}, 1.0, distances[own_layer], all_matter, was, **anchor,
                   step);
    CoarsenOutward({std::reverse_iterator(anchor), strips.rend()}, -1.0, distances[own_layer],
                   all_matter, was, **anchor, step);
  }
  // Grounds may have shrunk to nothing, or met.
  for (std::size_t index = sightings.size(); index-- > 1;) {
    const ProfileStrip strip = sightings[index].strip;
    const auto met = std::find_if(
        sightings.begin(), sightings.begin() + static_cast<std::ptrdiff_t>(index),
        [&](const Sighting& other) {
          return strip.is_ground && other.strip.is_ground && other.strip.layer == strip.layer &&
                 other.strip.Extent().GapTo(strip.Extent()) < kSamePlace;
        });
    const bool has_met = met != sightings.begin() + static_cast<std::ptrdiff_t>(index);
    if (has_met) {
      const Span both{std::min(met->strip.Extent().from, strip.Extent().from),
                      std::max(met->strip.Extent().to, strip.Extent().to)};
      met->strip = {strip.layer, both.Middle(), both.Size(), true};
    }
    if (has_met || (strip.is_ground && strip.width < kSamePlace))
      sightings.erase(sightings.begin() + static_cast<std::ptrdiff_t>(index));
  }
}

}  // namespace sdastrip
