// Results in rows and columns, as aligned text or as CSV.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace sdastrip::cli {

struct Column {
  std::string name;
  std::string unit;  // For the text form; CSV is in SI units.
};

using Cell = std::variant<double, std::string>;

struct Table {
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows;
};

std::string WithUnit(double value, const std::string& unit);

std::string AsText(const Table& table);

// Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::string AsCsv(const Table& table);

}  // namespace sdastrip::cli
