// String helpers. None depends on the locale, which belongs to the host.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sdastrip {

inline constexpr std::string_view kBlanks = " \t\r\n\f\v";

constexpr bool IsDigit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool IsLetter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

std::string Lower(std::string_view text);
std::string_view Trim(std::string_view text, std::string_view blanks = kBlanks);

// Splits at each of the separators, keeping empty fields.
std::vector<std::string> Split(std::string_view text, std::string_view separators);

// The same without the empty fields.
std::vector<std::string> Words(std::string_view text, std::string_view separators = kBlanks);

std::string Join(const std::vector<std::string>& parts, std::string_view separator);

// A user's text made fit for one line of a message or comment: no control characters, and short.
std::string Printable(std::string_view text);

// The candidate that `word` is most likely a misspelling of; empty if none is close.
std::string ClosestWord(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace sdastrip
