#include "tests/support/drawn_board.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "sda/base/format.h"
#include "sda/base/numbers.h"
#include "sda/base/text.h"

namespace sdastrip::test {
namespace {

Mm Turn(double degrees) { return std::polar(1.0, degrees * kPi / 180.0); }

Mm Posed(Mm place, const Pose& pose) {
  return Mm(100.0, 100.0) + Turn(pose.degrees) * (pose.is_mirrored ? std::conj(place) : place);
}

std::string Written(Mm place) { return Format("{:.6f} {:.6f}", place.real(), place.imag()); }

}  // namespace

DrawnBoard& DrawnBoard::Path(const std::string& net, const std::string& layer, double width,
                             const std::vector<Mm>& corners) {
  for (std::size_t index = 1; index < corners.size(); ++index)
    items_.push_back({"segment", net, layer, width, {corners[index - 1], corners[index]}});
  return *this;
}

DrawnBoard& DrawnBoard::Arc(const std::string& net, const std::string& layer, double width,
                            Mm centre, double radius, double from_degrees, double to_degrees) {
  items_.push_back({"arc", net, layer, width, {centre, radius, Mm(from_degrees, to_degrees)}});
  return *this;
}

DrawnBoard& DrawnBoard::Pad(const std::string& net, int number, const std::string& layer,
                            Mm place) {
  items_.push_back({"pad", net, layer, static_cast<double>(number), {place}});
  return *this;
}

DrawnBoard& DrawnBoard::Net(const std::string& net, const std::string& layer, double width,
                            const std::vector<Mm>& corners) {
  return Path(net, layer, width, corners)
      .Pad(net, 1, layer, corners.front())
      .Pad(net, 2, layer, corners.back());
}

DrawnBoard& DrawnBoard::Via(const std::string& net, Mm place) {
  items_.push_back({"via", net, "", 0.0, {place}});
  return *this;
}

DrawnBoard& DrawnBoard::Zone(const std::string& net, const std::string& layer, Mm corner,
                             Mm opposite, bool is_filled) {
  items_.push_back(
      {is_filled ? "filled_polygon" : "polygon",
       net,
       layer,
       0.0,
       {corner, {opposite.real(), corner.imag()}, opposite, {corner.real(), opposite.imag()}}});
  return *this;
}

std::string DrawnBoard::Heading() const {
  std::string layers;
  std::string plies;
  for (std::size_t index = 0; index <= laminates_.size(); ++index) {
    const bool is_last = index == laminates_.size();
    const std::string name = index == 0 ? "F.Cu" : is_last ? "B.Cu" : Format("In{}.Cu", index);
    layers += Format(" ({} \"{}\" signal)", is_last ? 31 : index, name);
    plies += Format("(layer \"{}\" (type \"copper\") (thickness 0.035))\n", name);
    if (is_last) break;
    plies += Format(
        "(layer \"dielectric {}\" (type \"{}\") (thickness {}) (epsilon_r 4.4) (loss_tangent "
        "0.02))\n",
        index + 1, index % 2 == 0 && laminates_.size() > 1 ? "prepreg" : "core", laminates_[index]);
  }
  const auto mask = [](char side) {
    return Format("(layer \"{}.Mask\" (thickness 0.02) (epsilon_r 3.5) (loss_tangent 0.02))\n",
                  side);
  };
  return Format(
      "(kicad_pcb (version 20211014) (general (thickness 1.6))\n(layers{})\n(setup "
      "(stackup\n{}{}{}))\n",
      layers, mask('F'), plies, mask('B'));
}

std::string DrawnBoard::Text(const Pose& pose) const {
  std::map<std::string, std::size_t> nets;
  std::string text = Heading() + "(net 0 \"\")\n";
  std::vector<std::string> tracks;
  for (const auto& [kind, net, layer, size, places] : items_) {
    if (nets.emplace(net, nets.size() + 1).second)
      text += Format("(net {} \"{}\")\n", nets[net], net);
    const std::string tail = Format("(layer \"{}\") (net {}))\n", layer, nets[net]);
    if (kind == "segment" || kind == "arc") {
      const auto at = [&, &kind = kind, &places = places](double part) {
        const double share = std::pow(part / (pose.cuts + 1), 1.37);
        return Posed(
            kind == "arc"
                ? places[0] + places[1] * Turn(std::lerp(places[2].real(), places[2].imag(), share))
                : places[0] + share * (places[1] - places[0]),
            pose);
      };
      for (int part = 0; part <= pose.cuts; ++part) {
        tracks.push_back(Format("({} (start {}){} (end {}) (width {}) {}", kind,
                                Written(at(part + part % 2)),
                                kind == "arc" ? Format(" (mid {})", Written(at(part + 0.5))) : "",
                                Written(at(part + 1 - part % 2)), size, tail));
      }
    } else if (kind == "pad") {
      const Mm offset(1.5, -0.7);
      text += Format(
          "(footprint \"part\" (layer \"F.Cu\") (at {} 30) (fp_text reference \"{}\")\n"
          " (pad \"{}\" smd circle (at {} 30) (size 0.1 0.1) (layers \"{}\") (net {} \"{}\")))\n",
          Written(Posed(places[0], pose) - offset * Turn(-30.0)), net, size, Written(offset), layer,
          nets[net], net);
    } else if (kind == "via") {
      text += Format("(via (at {}) (size 0.5) (drill 0.25) (layers \"F.Cu\" \"B.Cu\") (net {}))\n",
                     Written(Posed(places[0], pose)), nets[net]);
    } else {
      std::string corners;
      for (const Mm place : places) corners += Format(" (xy {})", Written(Posed(place, pose)));
      text += Format(
          "(zone (connect_pads (clearance 0.25)) (min_thickness 0.2) (filled_areas_thickness no)\n"
          " ({} (pts{})) {}",
          kind, corners, tail);
    }
  }
  if (pose.cuts > 0) std::ranges::shuffle(tracks, std::mt19937(pose.cuts));
  return text + Join(tracks, "") + ")\n";
}

DrawnBoard MixedBoard() {
  DrawnBoard board;
  board.Zone("GND", "In1.Cu", {-9, -9}, {7.3, 40})
      .Zone("GND", "In1.Cu", {8.1, -9}, {60, 40})
      .Plane("In2.Cu");
  board.Zone("GND", "F.Cu", {11, -4}, {17.7, -0.35});
  board.Path("A", "F.Cu", 0.25, {0, 20, {25, 5}, {35, 5}})
      .Arc("A", "F.Cu", 0.25, {35, 9}, 4, -90, 0);
  board.Path("A", "F.Cu", 0.25, {{39, 9}, {39, 20}}).Path("A", "F.Cu", 0.25, {{30, 5}, {30, 1}});
  board.Path("B", "F.Cu", 0.25, {{2, 0.45}, {19.8, 0.45}, {24.8, 5.45}, {35, 5.45}});
  board.Arc("B", "F.Cu", 0.25, {35, 9}, 3.55, -90, 0)
      .Path("B", "F.Cu", 0.25, {{38.55, 9}, {38.55, 14}, {37, 15.55}});
  board.Via("B", {37, 15.55}).Path("B", "B.Cu", 0.4, {{37, 15.55}, {28, 15.55}});
  board.Pad("A", 1, "F.Cu", 0)
      .Pad("A", 2, "F.Cu", {39, 20})
      .Pad("B", 1, "F.Cu", {2, 0.45})
      .Pad("B", 2, "B.Cu", {28, 15.55});
  return board.Net("C", "F.Cu", 0.15, {{1, 2.9}, {18, 1.05}});
}

DrawnBoard BusBoard(int segments, unsigned seed) {
  constexpr int kTracks = 8;
  constexpr int kLegs = 5;  // On each face.
  const Mm cell(75.0, 16.0);
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random() % 1000) / 1000.0;
  };
  const int buses = (segments + 2 * kLegs * kTracks - 1) / (2 * kLegs * kTracks);
  const int columns = static_cast<int>(std::ceil(std::sqrt(buses * cell.imag() / cell.real())));
  DrawnBoard board;
  for (int bus = 0; bus < buses; ++bus) {
    const int row = bus / columns;
    const Mm origin(cell.real() * (bus % columns), cell.imag() * row);
    const double width = between(0.1, 0.25);
    const double rise = between(1.0, 4.0);
    const double run = between(6.0, 10.0);
    double y = 2.0;
    for (int track = 0; track < kTracks; ++track) {
      const std::string net = Format("B{}D{}", bus, track);
      // The corners of a bus lie on the bisectors, and its vias on a slant.
      const double skew = 0.4142 * (y - 2.0);
      const Mm via = origin + Mm(31.0 + 1.5 * track, y);
      const auto at = [&](double x, double up) { return origin + Mm(x, y + up); };
      board.Path(net, "F.Cu", width,
                 {at(2, 0), at(run - skew, 0), at(run + rise - skew, rise), at(20 + skew, rise),
                  at(20 + rise + skew, 0), via});
      board.Path(net, "B.Cu", width,
                 {via, at(40 + run - skew, 0), at(40 + run + rise - skew, rise),
                  at(62 + skew, rise), at(62 + rise + skew, 0), at(72, 0)});
      board.Via(net, via).Pad(net, 1, "F.Cu", at(2, 0)).Pad(net, 2, "B.Cu", at(72, 0));
      // The planes, as bands round the via's square hole.
      const double left = via.real() - origin.real() - 0.75;
      for (const char* const plane : {"In1.Cu", "In2.Cu"}) {
        board
            .Zone("GND", plane, origin + Mm(track == 0 ? 0.0 : left - 0.35, 0.0),
                  origin + Mm(left + 0.35, cell.imag()))
            .Zone("GND", plane, origin + Mm(left, 0.0), at(left + 1.5, -0.4))
            .Zone("GND", plane, at(left, 0.4), origin + Mm(left + 1.5, cell.imag()));
        if (track + 1 == kTracks)
          board.Zone("GND", plane, origin + Mm(left + 1.15, 0.0), origin + cell);
      }
      y += width + between(0.15, 0.7);
    }
    for (const char* const face : {"F.Cu", "B.Cu"})
      board.Zone("GND", face, origin, origin + Mm(cell.real(), 1.6));
  }
  return board;
}

}  // namespace sdastrip::test
