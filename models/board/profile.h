// The copper across a track at one place: its cross-section, without the materials.
#pragma once

#include <array>
#include <compare>

#include "models/board/areas.h"

namespace sdastrip {

inline constexpr int kNoLayer = -1;

// Above, then below.
using LayersAround = std::array<int, 2>;

struct ProfileStrip {
  int layer = 0;
  double centre = 0.0;
  double width = 0.0;
  bool is_ground = false;

  Span Extent() const { return {centre - width / 2.0, centre + width / 2.0}; }
  // NOLINTNEXTLINE: clang-tidy 14 misreads the code that it generates for this.
  auto operator<=>(const ProfileStrip&) const = default;
};

// Signals count in the order of the strips.
struct Profile {
  std::vector<ProfileStrip> strips;
  LayersAround planes{kNoLayer, kNoLayer};  // Solid ones.

  std::vector<ProfileStrip> Signals() const;
  bool HasPlane() const { return planes[0] != kNoLayer || planes[1] != kNoLayer; }
  bool HasReturn() const;                            // A plane or a ground strip.
  auto operator<=>(const Profile&) const = default;  // NOLINT: as above.
};

// A strip as it is seen from the track, which is the first and lies at 0.
struct Sighting {
  ProfileStrip strip;
  int owner = 0;  // Of a signal: a number that the caller knows it by.
};

struct OwnedProfile {
  Profile profile;
  std::vector<int> owners;  // By signal.
};

// Rounded to 1 um, and the same for its mirror image. The first strip's layer comes first.
OwnedProfile StandardProfile(std::vector<Sighting> sightings, LayersAround planes);

// Moves the edges to a grid that is the coarser the less they matter to the first strip, or with
// `all_matter` to any signal. `distances` are from the first strip's layer to each, and for that
// layer itself to its plane.
void Coarsen(const std::vector<double>& distances, bool all_matter,
             std::vector<Sighting>& sightings);

}  // namespace sdastrip
