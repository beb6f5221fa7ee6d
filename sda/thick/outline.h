// Where metal, mask and layers are. x is measured at each strip's base; away from it, the outline
// leans.
#pragma once

#include <vector>

#include "sda/geometry/strips.h"

namespace sdastrip {

// What a piece of metal belongs to. Conductors count from 0: the signals, then the reference if
// that is made of strips.
inline constexpr int kNoMetal = -1;
inline constexpr int kGrounded = -2;

// A strip, a coplanar ground, or a plane that has a thickness.
struct Body {
  Strip strip;
  int conductor = kGrounded;
  bool is_plane = false;
};

// How far mesh lines have moved sideways at one height: linear between the knots.
struct LeanKnot {
  double x = 0.0;
  double lean = 0.0;
};

double LeanAt(const std::vector<LeanKnot>& knots, double x);

class SectionOutline {
 public:
  // Open sides end `reach` times the section's size away.
  SectionOutline(const SectionValues& section, double reach);

  const std::vector<Body>& Bodies() const { return bodies_; }
  // The mask's outer faces, where it does not fill the gap.
  std::vector<double> MaskFaces() const;
  // The heights at which the material changes, thinned out if they are very many.
  std::vector<double> MaterialHeights() const;

  double Side() const { return side_; }
  double Bottom() const;
  double Top() const;

  // For one of Bodies(): the least of its width and its distances from other metal.
  double FinestFeature(const Body& body) const;

  // The heights between which the lean changes linearly, ascending; and the knots at one of them.
  std::vector<double> LeanHeights() const;
  std::vector<LeanKnot> KnotsAt(double y) const;

  // The number of a body, or kNoMetal.
  int BodyAt(double x, double y) const;
  bool IsInFlatMask(double y) const;
  bool IsInCoat(double x, double y) const;

  // The mean of the layers between two heights.
  Material LayerBetween(double low, double high) const;

 private:
  // A face of metal or mask, which leans evenly from its strip's base to its top.
  struct LeaningFace {
    double x;
    double lean;
    const Strip* strip;  // Null for the mesh's side.
  };

  void AddCoplanarGrounds();
  void AddPlanes();
  std::vector<LeaningFace> FacesOf(const Strip& strip) const;
  void AddCoat();
  void AddNotch(LeaningFace left, LeaningFace right);
  bool IsCoated(const Strip& strip) const;

  const SectionValues& section_;
  double mask_level_;
  double reach_;
  double side_;
  std::vector<Body> bodies_;
  std::vector<LeaningFace> coat_faces_;  // In pairs; between them the mask lies flat.
  std::vector<double> coat_steps_;       // Where the coats of unlike strips meet.
  double coat_top_;
};

}  // namespace sdastrip
