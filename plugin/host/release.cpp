#include "plugin/host/release.h"

#include <array>
#include <charconv>

namespace sdastrip::host {

std::optional<Release> FindRelease(std::string_view version) {
  constexpr std::array<Release, kNewestRelease - kOldestRelease + 1> kReleases{{
      {39, 47, 152, 192, 0, 392, 536, 8},
      {40, 49, 152, 192, 8, 392, 536, 8},
      {41, 49, 152, 192, 8, 392, 536, 8},
      {42, 50, 160, 192, 8, 392, 536, 8},
      {43, 50, 160, 112, 8, 392, 536, 16},
      {44, 50, 160, 112, 8, 392, 536, 16},
      {45, 51, 160, 112, 8, 392, 536, 16},
      {46, 51, 160, 112, 8, 400, 576, 16},
  }};
  int major = 0;
  std::from_chars(version.data(), version.data() + version.size(), major);
  const bool plain = version.find_first_not_of("0123456789.") == std::string_view::npos;
  if (!plain || major < kOldestRelease || major > kNewestRelease) return std::nullopt;
  return kReleases[major - kOldestRelease];
}

}  // namespace sdastrip::host
