#include "sda/thick/wave_operator.h"

#include <algorithm>

#include "sda/thick/cell_kernel.h"

namespace sdastrip {

WaveOperator::WaveOperator(const Mesh& mesh, Outline outline, const SectionValues& section)
    : unknowns_(NumberWaveUnknowns(mesh, outline, section)) {
  forms_.reserve(unknowns_.cells.size());
  for (const CellUnknowns& own : unknowns_.cells)
    forms_.push_back(FormsOf(own.cell->shape, own.cell->materials[outline]));
}

// The edge unknowns are components along the cell's own coordinates, so they turn into x and y as a
// gradient's do.
WaveOperator::CellForms WaveOperator::FormsOf(const Trapezoid& shape, const Material& material) {
  Eigen::Matrix<double, 18, 9> along_x;
  Eigen::Matrix<double, 18, 9> along_y;
  CellMatrix curls;
  CellMatrix values;
  const std::array<CellPoint, 9> points = GaussPointsOf(shape);
  for (Index index = 0; index < 9; ++index) {
    const CellPoint& point = points[index];
    const Eigen::Vector3d slopes(1.0 - point.across, point.across, 0.0);
    const CellVector edge_x = TensorProduct(slopes, Quadratics(point.up)) / point.width;
    CellVector edge_y = -point.lean * edge_x;
    edge_y.tail<3>() = Quadratics(point.across);
    CellVector curl = -TensorProduct(slopes, QuadraticSlopes(point.up));
    curl.tail<3>() = QuadraticSlopes(point.across);
    const double root = std::sqrt(point.area);
    along_x.col(index) << root * edge_x, -root * point.by_x;
    along_y.col(index) << root / shape.height * edge_y, -root * point.by_y;
    curls.col(index) = root / (point.width * shape.height) * curl;
    values.col(index) = root * point.value;
  }
  const PairMatrix by_x = along_x.lazyProduct(along_x.transpose());
  const PairMatrix by_y = along_y.lazyProduct(along_y.transpose());
  return {material.Lateral() * by_x + material.permittivity * by_y,
          (by_x + by_y) / material.permeability,
          curls.lazyProduct(curls.transpose()) / material.permeability,
          material.Lateral() * values.lazyProduct(values.transpose())};
}

RowMatrix WaveOperator::FactorInto(double wavenumber_squared, double propagation_squared,
                                   BandMatrix& matrix) const {
  const Index free = unknowns_.free;
  const Index held = unknowns_.Held();
  matrix.SetZero();
  RowMatrix images = RowMatrix::Zero(held + 1, unknowns_.signals);
  for (std::size_t index = 0; index < forms_.size(); ++index) {
    const CellForms& forms = forms_[index];
    const CellUnknowns& own = unknowns_.cells[index];
    // In the order phi, w, a, so that each pair's matrix is one block but for the order of phi and
    // w.
    std::array<Index, 27> places{};
    std::ranges::copy(own.scalar, places.begin());
    std::ranges::copy(own.edges, places.begin() + 9);
    std::ranges::copy(own.axial, places.begin() + 18);
    const CellMatrix axial = propagation_squared * wavenumber_squared * forms.axial;
    Eigen::Matrix<double, 27, 27> form;
    form.bottomRightCorner<18, 18>() = propagation_squared * forms.magnetic;
    form.block<9, 9>(9, 9) +=
        forms.curl - wavenumber_squared * forms.electric.topLeftCorner<9, 9>();
    form.block<9, 9>(0, 9) = -wavenumber_squared * forms.electric.bottomLeftCorner<9, 9>();
    form.block<9, 9>(9, 0) = -wavenumber_squared * forms.electric.topRightCorner<9, 9>();
    form.block<9, 9>(0, 0) = -wavenumber_squared * forms.electric.bottomRightCorner<9, 9>() - axial;
    form.block<9, 9>(18, 18) -= axial;
    form.block<9, 9>(0, 18) = form.block<9, 9>(18, 0) = axial;
    for (Index column = 0; column < 27; ++column) {
      const Index source = places[column];
      for (Index row = 0; source < held && row < 27; ++row) {
        if (source >= free) {
          images(places[row], (source - free) % unknowns_.signals) += form(row, column);
        } else if (places[row] >= source && places[row] < free) {
          matrix(places[row], source) += form(row, column);
        }
      }
    }
  }
  matrix.FactorIndefinite();
  return images;
}

RowMatrix WaveOperator::ApplyPower(double wavenumber_squared, const RowMatrix& fields) const {
  RowMatrix images = RowMatrix::Zero(fields.rows(), fields.cols());
  const FieldRows rows{fields.data(), images.data(), fields.cols()};
  Dispatch(BestInstructionSet(), [&]<InstructionSet kSet>() {
    for (std::size_t index = 0; index < forms_.size(); ++index) {
      const CellUnknowns& own = unknowns_.cells[index];
      std::array<Index, 18> pair{};
      std::ranges::copy(own.axial, std::ranges::copy(own.edges, pair.begin()).out);
      AddCellImages<kSet, 18>(forms_[index].magnetic.data(), pair.data(), nullptr, rows);
      const CellMatrix axial = -wavenumber_squared * forms_[index].axial;
      AddCellImages<kSet, 9>(axial.data(), own.scalar.data(), own.axial.data(), rows);
    }
  });
  return images;
}

}  // namespace sdastrip
