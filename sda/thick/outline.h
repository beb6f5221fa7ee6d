// Where metal, mask and layers are. x is measured at the strips' base; above it, the outline leans.
#pragma once

#include <vector>

#include "sda/geometry/section_values.h"

namespace sdastrip {

class SectionOutline {
 public:
  explicit SectionOutline(const SectionValues& section);

  // The metal's side faces, ascending.
  const std::vector<double>& Faces() const { return faces_; }
  // The mask's outer faces, where it does not fill the gap.
  std::vector<double> MaskFaces() const;
  // The heights at which the material changes, thinned out if they are very many.
  std::vector<double> Interfaces() const;

  // Open sides end far enough away not to matter.
  double Side() const { return side_; }
  double Bottom() const;
  double Top() const;

  // The narrowest strip, gap or clearance.
  double FinestFeature() const;

  // How far a mesh line at x has moved sideways by the time it reaches the metal's top.
  double Lean(double x) const;

  // A strip's number, kGrounded for a coplanar ground, or kNoMetal.
  int MetalAt(double x) const;
  bool IsCoated(double x) const;

  // The layers between two heights on one side of the base, in series.
  Material LayerBetween(double low, double high) const;

 private:
  struct Knot {
    double x;
    double lean;
  };
  // Between two faces, or a face and the side.
  void AddGap(Knot left, Knot right);

  const SectionValues& section_;
  double reach_;
  double side_;
  std::vector<double> faces_;
  std::vector<Knot> knots_;
  std::vector<Interval> bare_;  // Where the mask lies flat.
};

}  // namespace sdastrip
