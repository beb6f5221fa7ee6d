#include "models/card/matrix_reader.h"

#include <algorithm>
#include <cmath>

#include "sda/base/format.h"

namespace sdastrip {
namespace {

constexpr std::array<std::string_view, 4> kFigureNames{"z0", "delay", "loss", "skin"};

Matrix ReadTriangle(CardReader& reader, std::string_view name, Index size) {
  const std::vector<double> numbers = reader.List(name);
  Matrix matrix = Matrix::Zero(size, size);
  if (numbers.empty() || numbers == std::vector{0.0}) return matrix;
  if (std::ssize(numbers) != size * (size + 1) / 2) {
    reader.Reject(
        name,
        Format("must be an upper triangle by rows; l is that of {} strips, which has {} entries",
               size, size * (size + 1) / 2));
  }
  auto number = numbers.begin();
  for (Index row = 0; row < size; ++row) {
    for (Index column = row; column < size; ++column)
      matrix(row, column) = matrix(column, row) = *number++;
  }
  return matrix;
}

MatrixLine ReadMatrices(CardReader& reader) {
  for (const std::string_view name : {"l", "c"}) {
    if (reader.List(name).empty())
      reader.Reject(name, "a line from matrices needs both l and c; its length is length");
  }
  const double entries = static_cast<double>(reader.List("l").size());
  const double size = (std::sqrt(8.0 * entries + 1.0) - 1.0) / 2.0;
  if (size != std::floor(size))
    reader.Reject("l", "must be an upper triangle by rows, so 1, 3, 6, 10, .. entries");
  MatrixLine line;
  for (std::size_t which = 0; which < kMatrixNames.size(); ++which)
    *line.Matrices()[which] = ReadTriangle(reader, kMatrixNames[which], static_cast<Index>(size));
  line.reference_frequency = reader.Number("fref", kUsualFrequency);
  RequirePossibleLine(line);
  return line;
}

// One value serves for both modes.
std::vector<double> ReadFigure(CardReader& reader, std::string_view name, std::size_t modes) {
  std::vector<double> values = reader.List(name);
  if (values.empty() && name != "loss")
    reader.Reject(name, "a line from its data sheet needs z0, delay and length");
  if (values.size() > modes)
    reader.Reject(name,
                  "give one value, or for a pair the even and then the odd mode's, as z0 has");
  values.resize(modes, values.empty() ? 0.0 : values.front());
  return values;
}

MatrixLine ReadFigures(CardReader& reader, double length) {
  if (length == 0.0) reader.Reject("length", "delay and loss are over the length, so give it");
  const std::size_t count = std::clamp<std::size_t>(reader.List("z0").size(), 1, 2);
  const std::vector<double> impedances = ReadFigure(reader, "z0", count);
  const std::vector<double> delays = ReadFigure(reader, "delay", count);
  const std::vector<double> losses = ReadFigure(reader, "loss", count);
  if (impedances.back() > impedances.front()) {
    reader.Reject(
        "z0",
        "the even mode comes first, and has the higher impedance. Each is per strip: twice "
        "the common impedance, then half the differential one");
  }
  std::vector<ModeFigures> modes;
  for (std::size_t mode = 0; mode < count; ++mode) {
    modes.push_back(
        {impedances[mode], delays[mode] / length, losses[mode] / kDecibelsPerNeper / length});
    if (Square(kLightSpeed * modes.back().delay) >= kLeastPermittivity) continue;
    reader.Reject("delay",
                  Format("light takes {} over length = {}; the delay is that of the whole line",
                         Engineering(length / kLightSpeed, "s"), Engineering(length, "m")));
  }
  const double frequency = reader.Number("fref", kUsualFrequency);
  MatrixLine line =
      LineOfFigures(modes, reader.Has("loss") ? reader.Number("skin", 0.5) : 0.0, frequency);
  if (FrontPermittivity(line) < kLeastPermittivity) {
    reader.Reject("loss",
                  Format("so much loss at fref = {}, made causal, would let an edge outrun light; "
                         "check fref and delay, and for a line in air set skin=1",
                         Engineering(frequency, "Hz")));
  }
  return line;
}

}  // namespace

std::optional<MatrixLine> ReadMatrixLine(CardReader& reader, double length) {
  const auto has = [&](std::string_view name) { return reader.Has(name); };
  const auto* const matrix = std::ranges::find_if(kMatrixNames, has);
  const auto* const figure = std::ranges::find_if(kFigureNames, has);
  if (matrix == kMatrixNames.end() && figure == kFigureNames.end()) return std::nullopt;
  const std::string_view first = matrix != kMatrixNames.end() ? *matrix : *figure;
  for (const std::string_view other : {"w", "h", "s"}) {
    if (!has(other)) continue;
    reader.Reject(first, Format("is for a line without a cross-section, but the card has {} too{}",
                                other, first == "l" ? "; did you mean 'length'?" : ""));
  }
  if (matrix != kMatrixNames.end() && has("z0")) {
    reader.Reject(*matrix,
                  "cannot stand beside z0; give either a data sheet's figures, or the matrices l "
                  "and c with r, g, rs and gd");
  }
  MatrixLine line =
      matrix != kMatrixNames.end() ? ReadMatrices(reader) : ReadFigures(reader, length);
  for (const std::string& name : reader.Unread()) {
    if (name != "skin" || has("l"))
      reader.Reject(
          name,
          Format("cannot stand beside {}; give a cross-section, a data sheet's figures or matrices",
                 first));
  }
  return line;
}

std::vector<double> UpperTriangle(const Matrix& matrix) {
  std::vector<double> numbers;
  for (Index row = 0; row < matrix.rows(); ++row) {
    for (Index column = row; column < matrix.cols(); ++column)
      numbers.push_back(matrix(row, column));
  }
  return numbers;
}

}  // namespace sdastrip
