#include "sda/thick/graded_axis.h"

#include <algorithm>
#include <cmath>

namespace sdastrip {
namespace {

// Cells may stretch by this share of one before another is added. It is no simple fraction, so
// that round sizes do not land on the change, where rounding would break a symmetry.
constexpr double kStretch = 0.137;

// A mark this near to a line, in cells, is dropped: a thinner cell would ruin the matrix's
// condition.
constexpr double kSliver = 1e-4;

// From one face to the next, or to an end. Its coordinate counts cells from `from`.
struct Stretch {
  double from;
  double to;
  double smallest;
  double ratio;
  double turn;  // Where the cells stop growing and start to shrink.

  double Cells(double distance) const {
    return std::log1p((ratio - 1.0) * distance / smallest) / std::log(ratio);
  }
  double Distance(double cells) const {
    return smallest * std::expm1(cells * std::log(ratio)) / (ratio - 1.0);
  }
  double Total() const { return Cells(turn - from) + Cells(to - turn); }

  double CoordinateOf(double place) const {
    return place <= turn ? Cells(place - from) : Total() - Cells(to - place);
  }
  double PlaceOf(double coordinate) const {
    return coordinate <= Cells(turn - from) ? from + Distance(coordinate)
                                            : to - Distance(Total() - coordinate);
  }
};

void FillTo(double place, const Stretch& stretch, std::vector<double>& lines) {
  const double first = stretch.CoordinateOf(lines.back());
  const double last = stretch.CoordinateOf(place);
  const int cells = std::max(1, static_cast<int>(std::ceil(last - first - kStretch)));
  for (int cell = 1; cell < cells; ++cell)
    lines.push_back(stretch.PlaceOf(first + (last - first) * cell / cells));
  lines.push_back(place);
}

}  // namespace

std::vector<double> GradedAxis(double from, double to, const std::vector<double>& faces,
                               bool starts_in_metal, std::vector<double> marks,
                               const Grading& grading) {
  std::sort(marks.begin(), marks.end());
  std::vector<double> lines{from};
  bool in_metal = starts_in_metal;
  for (std::size_t index = 0; index <= faces.size(); ++index, in_metal = !in_metal) {
    const double start = lines.back();
    const double end = index < faces.size() ? faces[index] : to;
    const double turn = index == 0 ? start : index == faces.size() ? end : (start + end) / 2.0;
    const Stretch stretch{start, end, in_metal ? grading.inside : grading.outside, grading.ratio,
                          turn};
    const double sliver = kSliver * grading.outside;
    for (const double mark : marks) {
      if (mark > lines.back() + sliver && mark < end - sliver) FillTo(mark, stretch, lines);
    }
    FillTo(end, stretch, lines);
  }
  return lines;
}

}  // namespace sdastrip
