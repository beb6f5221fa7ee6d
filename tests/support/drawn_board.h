// KiCad boards that tests draw, in millimetres.
#pragma once

#include <complex>
#include <string>
#include <vector>

namespace sdastrip::test {

using Mm = std::complex<double>;

// How the same copper is written down.
struct Pose {
  double degrees = 0.0;
  bool is_mirrored = false;
  int cuts =
      0;  // Of each track, at uneven places. The pieces are shuffled, and every other reversed.
};

class DrawnBoard {
 public:
  // The thicknesses of the laminates, from the top. All have er 4.4 and tand 0.02; copper is 35 um
  // thick, and the masks 20 um with er 3.5.
  explicit DrawnBoard(std::vector<double> laminates = {0.2, 1.0, 0.2})
      : laminates_(std::move(laminates)) {}

  DrawnBoard& Path(const std::string& net, const std::string& layer, double width,
                   const std::vector<Mm>& corners);
  DrawnBoard& Arc(const std::string& net, const std::string& layer, double width, Mm centre,
                  double radius, double from_degrees, double to_degrees);

  // Pad `number` of a footprint that has the net's name, turned and away from the pad.
  DrawnBoard& Pad(const std::string& net, int number, const std::string& layer, Mm place);

  // A path with pad 1 at its start and pad 2 at its end.
  DrawnBoard& Net(const std::string& net, const std::string& layer, double width,
                  const std::vector<Mm>& corners);

  DrawnBoard& Via(const std::string& net, Mm place);

  // Rectangles by two opposite corners.
  DrawnBoard& Zone(const std::string& net, const std::string& layer, Mm corner, Mm opposite,
                   bool is_filled = true);
  DrawnBoard& Plane(const std::string& layer) { return Zone("GND", layer, {-90, -90}, {190, 90}); }

  std::string Text(const Pose& pose = {}) const;

 private:
  struct Item {
    std::string kind;
    std::string net;
    std::string layer;
    double size = 0.0;
    std::vector<Mm> places;
  };

  std::string Heading() const;

  std::vector<double> laminates_;
  std::vector<Item> items_;
};

// The nets A and B, side by side round a corner and an arc, with a pour, a gap in the plane, a stub
// and a via; and C, which slants towards them.
DrawnBoard MixedBoard();

// Four layers with two planes, and buses of random widths, gaps and jogs on both faces, with vias,
// antipads and pours. It has about this many segments, and grows in area with them.
DrawnBoard BusBoard(int segments, unsigned seed);

}  // namespace sdastrip::test
