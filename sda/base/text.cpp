#include "sda/base/text.h"

#include <algorithm>

namespace sdastrip {
namespace {

// Insertions, deletions and swaps of neighbours count 2. A substitution counts 3, so that a short
// name is not taken for any other of its length.
std::size_t EditCost(std::string_view left, std::string_view right) {
  std::vector<std::vector<std::size_t>> cost(left.size() + 1,
                                             std::vector<std::size_t>(right.size() + 1));
  for (std::size_t i = 0; i <= left.size(); ++i) {
    for (std::size_t j = 0; j <= right.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = 2 * (i + j);
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 2, cost[i][j - 1] + 2,
                             cost[i - 1][j - 1] + (left[i - 1] == right[j - 1] ? 0 : 3)});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 2);
      }
    }
  }
  return cost.back().back();
}

}  // namespace

std::string Lower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string_view Trim(std::string_view text, std::string_view blanks) {
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string> Split(std::string_view text, std::string_view separators) {
  std::vector<std::string> fields;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    fields.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return fields;
}

std::vector<std::string> Words(std::string_view text, std::string_view separators) {
  std::vector<std::string> words = Split(text, separators);
  std::erase(words, "");
  return words;
}

std::string Join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string joined;
  for (const std::string& part : parts) {
    if (&part != parts.data()) joined += separator;
    joined += part;
  }
  return joined;
}

std::string Printable(std::string_view text) {
  constexpr std::size_t kLongest = 300;
  std::size_t length = std::min(text.size(), kLongest);
  // Not within a letter of several bytes.
  while (length > 0 && length < text.size() && static_cast<unsigned char>(text[length]) >> 6U == 2)
    --length;
  std::string printable(text.substr(0, length));
  // XML forbids these two.
  for (const std::string_view code : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    while (printable.find(code) != std::string::npos)
      printable.replace(printable.find(code), code.size(), "?");
  }
  for (char& letter : printable) {
    if (static_cast<unsigned char>(letter) < ' ' || letter == '\x7f') letter = '?';
  }
  return text.size() > kLongest ? printable + "..." : printable;
}

std::string ClosestWord(std::string_view word, const std::vector<std::string>& candidates) {
  std::string closest;
  std::size_t lowest = std::min<std::size_t>(word.size() + 2, 7);
  for (const std::string& candidate : candidates) {
    const std::size_t cost = EditCost(word.substr(0, 64), candidate);
    if (cost < lowest) {
      lowest = cost;
      closest = candidate;
    }
  }
  return closest;
}

}  // namespace sdastrip
