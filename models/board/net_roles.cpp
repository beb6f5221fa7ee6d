#include "models/board/net_roles.h"

#include <algorithm>
#include <map>
#include <set>

#include "models/board/areas.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

// In square metres. Smaller zones are launches, tapers and the like.
constexpr double kSmallestPlane = 50e-6;

bool MatchesGlob(std::string_view pattern, std::string_view text) {
  std::size_t star = std::string_view::npos;
  std::size_t resume = 0;
  std::size_t next = 0;
  for (std::size_t place = 0; place < text.size();) {
    if (next < pattern.size() && pattern[next] == '*') {
      star = next++;
      resume = place;
    } else if (next < pattern.size() && (pattern[next] == '?' || pattern[next] == text[place])) {
      ++next;
      ++place;
    } else if (star != std::string_view::npos) {
      next = star + 1;
      place = ++resume;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', next) == std::string_view::npos;
}

std::string_view WithoutPath(std::string_view name) { return name.substr(name.rfind('/') + 1); }

// KiCad names a net after one of its pins if the user does not.
bool IsAutomatic(std::string_view lower) {
  return lower.starts_with("net-(") || lower.starts_with("unconnected-(");
}

// Such as +3V3, 1.8V, -12VA or 0V.
bool IsVoltage(std::string_view word) {
  constexpr std::size_t kLongestTail = 4;
  word = Trim(word, "+-");
  const std::size_t unit = word.find_first_not_of("0123456789.,");
  return unit > 0 && unit < word.size() && word[unit] == 'v' && word.size() <= unit + kLongestTail;
}

// A name of several words, such as VBUS_SENSE or SDA_3V3, is as often a signal's.
bool IsSupplyName(std::string_view name) {
  const std::string lower = Lower(WithoutPath(name));
  if (IsAutomatic(lower)) return false;
  if (lower.find("gnd") != std::string::npos) return lower.find("sens") == std::string::npos;
  if (lower.find_first_of("_ ") != std::string::npos) return false;
  std::string_view word = Trim(lower, "+");
  if (word.starts_with("av") || word.starts_with("dv")) word.remove_prefix(1);
  return IsVoltage(lower) ||
         std::ranges::any_of(
             std::initializer_list<std::string_view>{"vcc", "vdd", "vss", "vee", "vbus", "vbat",
                                                     "batt", "earth", "ground"},
             [&](std::string_view start) { return word.starts_with(start); });
}

// The letter of the negative net, if `name` has a positive one at this place. Digits and a short
// tag may follow, as in TXP0, DQS_T_A or DQ_S0_TA.
std::string NegativeLetters(std::string_view name, std::size_t place) {
  const std::string_view tail = name.substr(place + 1);
  if (name[place] == '+') return "-";
  if (place == 0) return "";
  const char before = name[place - 1];
  const bool stands_apart = !IsLetter(before) || (before <= 'Z' && name[place] >= 'a');
  const bool ends_word = tail.empty() || !IsLetter(tail.front());
  const bool is_near_end = std::ranges::count_if(tail, IsLetter) <= 1;
  const char letter = Lower(name.substr(place, 1)).front();
  if (letter == 'p' && (ends_word || (stands_apart && is_near_end)) && before != '/')
    return before == 'D' || before == 'd' || stands_apart ? "nm" : "n";
  return letter == 't' && stands_apart && is_near_end && before != '/' ? "c" : "";
}

}  // namespace

bool MatchesNet(std::string_view pattern, std::string_view name) {
  const std::string wanted = Lower(pattern);
  const std::string lower = Lower(name);
  return MatchesGlob(wanted, lower) || MatchesGlob("*/" + wanted, lower);
}

bool MatchesAny(const std::vector<std::string>& patterns, std::string_view name) {
  return std::ranges::any_of(patterns,
                             [&](const std::string& pattern) { return MatchesNet(pattern, name); });
}

std::vector<std::string> GroundReasons(const BoardLayout& board, const RoleChoice& choice) {
  std::vector<double> areas(board.nets.size());
  for (const Zone& zone : board.zones) {
    if (zone.is_teardrop || zone.kind == Zone::Kind::kKeepOut) continue;
    for (const Polygon& polygon : zone.polygons) areas[zone.net] += std::abs(SignedArea(polygon));
  }
  std::vector<std::string> reasons(board.nets.size());
  for (std::size_t net = 1; net < reasons.size(); ++net) {
    const std::string& name = board.nets[net];
    if (MatchesAny(choice.signals, name)) continue;
    if (MatchesAny(choice.grounds, name)) {
      reasons[net] = "--grounds names it";
    } else if (areas[net] >= kSmallestPlane) {
      reasons[net] = Format("it has a plane of {:.0f} mm2", 1e6 * areas[net]);
    } else if (IsSupplyName(name)) {
      reasons[net] = "its name is a supply's";
    }
  }
  return reasons;
}

std::vector<std::pair<int, int>> DifferentialPairs(const std::vector<std::string>& names) {
  std::map<std::string, int> numbers;
  for (int number = 0; number < std::ssize(names); ++number) numbers[Lower(names[number])] = number;
  std::vector<std::pair<int, int>> pairs;
  std::set<int> paired;
  for (int number = 0; number < std::ssize(names); ++number) {
    const std::string& name = names[number];
    const std::string lower = Lower(name);
    // A pin's name tells, as in Net-(J1-D+), but a part's does not.
    const std::size_t first = IsAutomatic(lower) ? lower.find('-', lower.find('(')) : 0;
    for (std::size_t place = name.size(); place-- > std::min(first, name.size());) {
      for (const char letter : NegativeLetters(name, place)) {
        std::string other = lower;
        other[place] = letter;
        const auto found = numbers.find(other);
        if (found == numbers.end() || paired.contains(number) || paired.contains(found->second))
          continue;
        pairs.emplace_back(number, found->second);
        paired.insert({number, found->second});
      }
    }
  }
  return pairs;
}

}  // namespace sdastrip
