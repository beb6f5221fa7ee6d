// Message formatting. fmt is compiled once, here, so that the plugin needs no shared libfmt.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace sdastrip {

std::string FormatErased(fmt::string_view pattern, fmt::format_args arguments);

template <class... Arguments>
std::string Format(fmt::format_string<const Arguments&...> pattern, const Arguments&... arguments) {
  return FormatErased(pattern, fmt::make_format_args(arguments...));
}

// A value with an SI prefix and four digits, such as "12.5 GHz".
std::string Engineering(double value, std::string_view unit);

// Rounded down to two digits; zero stays zero.
double TwoDigits(double value);

}  // namespace sdastrip
