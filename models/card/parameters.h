// The one table of parameters. It feeds the card, the command line, the checks and the manual.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sda/base/units.h"

namespace sdastrip {

enum class ParameterType { kNumber, kCount, kList, kFlag, kText };

struct Parameter {
  std::string_view name;  // Literals, so that data() is a C string.
  ParameterType type;
  Range range;
  std::string_view default_text;
  std::string_view help;
};

std::span<const Parameter> Parameters();

// The name must be in lower case. Throws InputError, suggesting a name, if there is none.
const Parameter& FindParameter(std::string_view name);

std::string DescribeRange(const Parameter& parameter);

}  // namespace sdastrip
