#include "sda/thick/mesh.h"

#include <algorithm>
#include <cmath>

#include "sda/thick/graded_axis.h"
#include "sda/thick/outline.h"

namespace sdastrip {
namespace {

// The cells at a face are a share of the thickness, kept within shares of the finest feature, and
// grow by a ratio from there. Together these hold L and C to about 0.1 %.
constexpr double kCellsPerThickness = 10.0;
constexpr double kSmallestCell = 0.002;
constexpr double kLargestCell = 0.01;
constexpr double kCellGrowth = 4.0;

// A quadratic follows the decay of the current this far, to a few per cent.
constexpr double kSkinDepthsPerCell = 2.5;

// A cell with a level base and top.
struct Trapezoid {
  double height;
  double base_width;
  double top_width;
  double left_lean;
};

// Three Gauss points each way, which is exact for a parallelogram. Node 3 i + j is column i, row j.
void Integrate(const Trapezoid& shape, MeshCell& cell) {
  constexpr std::array<double, 3> kPoints{0.1127016653792583, 0.5, 0.8872983346207417};
  constexpr std::array<double, 3> kWeights{5.0 / 18.0, 8.0 / 18.0, 5.0 / 18.0};
  const auto values = [](double x) {
    return Eigen::Vector3d((1.0 - x) * (1.0 - 2.0 * x), 4.0 * x * (1.0 - x), x * (2.0 * x - 1.0));
  };
  const auto slopes = [](double x) {
    return Eigen::Vector3d(4.0 * x - 3.0, 4.0 - 8.0 * x, 4.0 * x - 1.0);
  };
  using NodeVector = Eigen::Matrix<double, 9, 1>;
  const auto product = [](const Eigen::Vector3d& across, const Eigen::Vector3d& up) -> NodeVector {
    return (up * across.transpose()).reshaped();
  };
  cell.stiffness.setZero();
  cell.mass.setZero();
  for (int column = 0; column < 3; ++column) {
    for (int row = 0; row < 3; ++row) {
      const double across = kPoints[column];
      const double up = kPoints[row];
      const double width = std::lerp(shape.base_width, shape.top_width, up);
      const double lean = shape.left_lean + across * (shape.top_width - shape.base_width);
      const double area = kWeights[column] * kWeights[row] * width * shape.height;
      const NodeVector by_x = product(slopes(across), values(up)) / width;
      const NodeVector by_y = (product(values(across), slopes(up)) - lean * by_x) / shape.height;
      cell.stiffness.noalias() +=
          (area * by_x) * by_x.transpose() + (area * by_y) * by_y.transpose();
      if (cell.metal == kNoMetal) continue;
      const NodeVector value = product(values(across), values(up));
      cell.mass.noalias() += (area * value) * value.transpose();
    }
  }
}

// The mesh depends on the section alone, so that every analysis sees one and the same line.
Grading ChooseGrading(const SectionValues& section, double finest, double refinement) {
  constexpr double kResolvedFrequency = 200e9;
  const Metal& metal = section.metal;
  const double outside = std::clamp(metal.thickness / kCellsPerThickness, kSmallestCell * finest,
                                    kLargestCell * finest);
  const double skin_depth = std::sqrt(metal.resistivity / (kPi * kResolvedFrequency * kMu0));
  const double inside =
      metal.resistivity > 0.0 ? std::min(outside, kSkinDepthsPerCell * skin_depth) : outside;
  const double shrink = std::pow(refinement, -3.0);
  return {outside * shrink, inside * shrink, std::pow(kCellGrowth, 1.0 / refinement)};
}

class MeshBuilder {
 public:
  MeshBuilder(const SectionValues& section, double refinement)
      : section_(section), outline_(section) {
    const Grading grading = ChooseGrading(section, outline_.FinestFeature(), refinement);
    mesh_.is_mirrored = IsMirrorSymmetric(section);
    std::vector<double> marks = outline_.MaskFaces();
    if (mesh_.is_mirrored) marks.push_back(0.0);
    xs_ = GradedAxis(-outline_.Side(), outline_.Side(), outline_.Faces(),
                     section.kind == LineKind::kCoplanar, marks, grading);
    if (mesh_.is_mirrored) {
      std::erase_if(xs_, [&](double x) { return x > -1e-3 * grading.inside; });
      xs_.push_back(0.0);
      for (Index line = std::ssize(xs_) - 2; line >= 0; --line) xs_.push_back(-xs_[line]);
    }
    ys_ = GradedAxis(outline_.Bottom(), outline_.Top(), {0.0, section.metal.thickness}, false,
                     outline_.Interfaces(), grading);
    rows_ = 2 * std::ssize(ys_) - 1;
    const Index nodes = rows_ * (2 * std::ssize(xs_) - 1);
    mesh_.strips = std::ssize(section.widths);
    mesh_.rows = rows_;
    mesh_.owners.fill(std::vector<int>(nodes, kNoMetal));
    mesh_.shield_lengths.setZero(nodes);
    for (Index node = 0; node < nodes; ++node) {
      mesh_.is_outer.push_back(node < rows_ || node >= nodes - rows_ || node % rows_ == 0 ||
                               node % rows_ == rows_ - 1);
      if (mesh_.is_outer.back()) mesh_.owners[0][node] = mesh_.owners[1][node] = kGrounded;
    }
  }

  Mesh Build() && {
    std::vector<Material> layers;
    for (std::size_t row = 1; row < ys_.size(); ++row)
      layers.push_back(outline_.LayerBetween(ys_[row - 1], ys_[row]));
    mesh_.cells.reserve(xs_.size() * ys_.size());
    for (Index column = 0; column + 1 < std::ssize(xs_); ++column) {
      for (Index row = 0; row + 1 < std::ssize(ys_); ++row) AddCell(column, row, layers[row]);
    }
    // A wall loses nothing where a coplanar ground meets it.
    for (const MeshCell& cell : mesh_.cells) {
      if (cell.metal != kNoMetal) mesh_.shield_lengths(cell.nodes).setZero();
    }
    return std::move(mesh_);
  }

  Matrix Places() const {
    Matrix places = Matrix::Zero(mesh_.Nodes(), 2);
    for (Index node = 0; node < mesh_.Nodes(); ++node) {
      // A node between two lines lies at the mean of the corners around it.
      for (const Index column : {node / rows_ / 2, (node / rows_ + 1) / 2}) {
        for (const Index row : {node % rows_ / 2, (node % rows_ + 1) / 2})
          places.row(node) += Eigen::RowVector2d(Leant(column, row), ys_[row]) / 4.0;
      }
    }
    return places;
  }

 private:
  double Leant(Index column, Index row) const {
    return xs_[column] +
           outline_.Lean(xs_[column]) * std::clamp(ys_[row] / section_.metal.thickness, 0.0, 1.0);
  }

  void AddCell(Index column, Index row, const Material& layer) {
    const double x = (xs_[column] + xs_[column + 1]) / 2.0;
    const double y = (ys_[row] + ys_[row + 1]) / 2.0;
    const double thickness = section_.metal.thickness;
    const Layer& mask = section_.mask;
    MeshCell& cell = mesh_.cells.emplace_back();
    cell.metal = y > 0.0 && y < thickness ? outline_.MetalAt(x) : kNoMetal;
    const bool under_flat_mask = y > 0.0 && y < mask.height;
    const bool in_coat =
        mask.height > 0.0 && y > 0.0 && y < thickness + mask.height && outline_.IsCoated(x);
    cell.materials = {cell.metal != kNoMetal       ? Material()
                      : under_flat_mask || in_coat ? mask.material
                                                   : layer,
                      under_flat_mask ? mask.material : layer};
    for (Index node = 0; node < 9; ++node) {
      cell.nodes[node] = (2 * column + node / 3) * rows_ + 2 * row + node % 3;
      if (cell.metal == kNoMetal) continue;
      mesh_.owners[0][cell.nodes[node]] = cell.metal;
      if (ys_[row] == 0.0 && node % 3 == 0) mesh_.owners[1][cell.nodes[node]] = cell.metal;
    }
    const Trapezoid shape{ys_[row + 1] - ys_[row], Leant(column + 1, row) - Leant(column, row),
                          Leant(column + 1, row + 1) - Leant(column, row + 1),
                          Leant(column, row + 1) - Leant(column, row)};
    Integrate(shape, cell);

    const bool walls = section_.box_width > 0.0;
    if (row == 0 && section_.below.shielded) AddShield(cell, 0, 3, shape.base_width);
    if (row + 2 == std::ssize(ys_) && section_.above.shielded)
      AddShield(cell, 2, 3, shape.top_width);
    if (walls && (column == 0 || column + 2 == std::ssize(xs_)))
      AddShield(cell, column == 0 ? 0 : 6, 1, shape.height);
  }

  // Simpson's rule.
  void AddShield(const MeshCell& cell, Index first, Index stride, double length) {
    for (Index node = 0; node < 3; ++node)
      mesh_.shield_lengths(cell.nodes[first + node * stride]) +=
          length * (node == 1 ? 4.0 : 1.0) / 6.0;
  }

  const SectionValues& section_;
  SectionOutline outline_;
  std::vector<double> xs_;
  std::vector<double> ys_;
  Index rows_ = 0;
  Mesh mesh_;
};

}  // namespace

Mesh MakeMesh(const SectionValues& section, double refinement) {
  return MeshBuilder(section, refinement).Build();
}

Matrix NodePlaces(const SectionValues& section, double refinement) {
  return MeshBuilder(section, refinement).Places();
}

}  // namespace sdastrip
