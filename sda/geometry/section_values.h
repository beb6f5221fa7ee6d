// The geometry and materials of a uniform line, as plain values, and what follows from them. The
// strips' base is the plane y = 0. The functions here expect values that a CrossSection has
// checked, or that were derived from such.
#pragma once

#include <vector>

#include "sda/base/numbers.h"

namespace sdastrip {

// At which data sheets give er and tand, unless they say otherwise.
inline constexpr double kUsualFrequency = 1e9;

// Annealed copper at 20 degrees C (IEC 60028).
inline constexpr double kCopperResistivity = 1.724e-8;

struct Material {
  double permittivity = 1.0;  // Relative, at the reference frequency.
  double loss_tangent = 0.0;
  double permeability = 1.0;  // Relative.

  bool operator==(const Material&) const = default;
};

struct Layer {
  double height = 0.0;
  Material material;

  bool operator==(const Layer&) const = default;
};

// Everything on one side of the strips' base.
struct Side {
  std::vector<Layer> layers;  // From the strips outward.
  bool shielded = false;      // Metal follows the last layer.
  double open_permittivity = 1.0;

  bool operator==(const Side&) const = default;
};

enum class LineKind { kStrips, kCoplanar, kSlot };

struct Metal {
  double thickness = 0.0;
  std::vector<double> top_widths;  // One per strip.
  double resistivity = 0.0;        // Zero is a perfect conductor.
  double rms_roughness = 0.0;
  double huray_radius = 0.0;
  double huray_ratio = 0.0;

  bool operator==(const Metal&) const = default;
};

struct SectionValues {
  LineKind kind = LineKind::kStrips;
  std::vector<double> widths;  // Strips, left to right; none for a slotline.
  std::vector<double> gaps;    // Between strips; or the one slot width.
  Side below;
  Side above;
  double box_width = 0.0;  // Zero: no side walls.
  double offset = 0.0;     // Of the strips from the middle of the box.
  bool stitched = false;   // Vias near the line tie the planes and coplanar grounds together.
  Metal metal;
  Layer mask;  // A coating that follows the strips' outline.
  bool causal = true;
  double reference_frequency = kUsualFrequency;
  bool dispersive = true;  // False: the quasi-static field at every frequency.

  bool operator==(const SectionValues&) const = default;
};

struct Interval {
  double centre = 0.0;
  double half_width = 0.0;

  double Left() const { return centre - half_width; }
  double Right() const { return centre + half_width; }
};

// Where the unknown of the spectral method lives: the strips, or the slots of a slotline or a
// coplanar line. x = 0 is the middle of the box, or of the pattern if there is none.
std::vector<Interval> Apertures(const SectionValues& section);

// The distance between the outermost edges of the apertures.
double PatternWidth(const SectionValues& section);

double Height(const Side& side);

// False if there is no ground, cover or box, so that the last strip is the reference.
bool HasReferenceMetal(const SectionValues& section);

// Two planes face each other. A coplanar line's grounds count as one; a slotline's halves, which
// must stay apart, do not.
bool HasFacingPlanes(const SectionValues& section);

// Facing planes with open sides: a parallel-plate wave runs between them unless they are stitched.
bool HasOpenPlanes(const SectionValues& section);

// Boards have vias, and no air between their planes. A package's cover has air under it.
bool IsUsuallyStitched(const SectionValues& section);

// The number of signal conductors, N.
Index SignalCount(const SectionValues& section);

bool IsMirrorSymmetric(const SectionValues& section);

// The section with the mask laid flat, equal neighbouring layers merged and metal of no thickness.
SectionValues Flattened(const SectionValues& section);

// The same section with lossless dielectrics, solved quasi-statically.
SectionValues WithoutLossOrDispersion(SectionValues section);

// All materials of the layers and half-spaces, without the mask.
std::vector<Material> Materials(const SectionValues& section);

// The largest er mur among them, at the reference frequency.
double DensestMaterial(const SectionValues& section);

}  // namespace sdastrip
