// A netlist, read with its includes so that every file is decoded and found in the same way.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sdastrip::cli {

struct Deck {
  std::string title;
  // Whole cards: continuations are joined, and comments and ".end" dropped.
  std::vector<std::string> cards;
  std::filesystem::path folder;
};

// Throws InputError for a file that is missing, is not text or includes itself.
Deck ReadDeck(const std::filesystem::path& path);

// `folder` is where its includes are looked for.
Deck ParseDeck(std::string_view text, const std::filesystem::path& folder);

// A card's first word, in lower case.
std::string KeywordOf(std::string_view card);

// Gives a top-level .param another value. Returns false if the deck has none of that name.
bool SetDeckParameter(std::string_view name, double value, Deck& deck);

}  // namespace sdastrip::cli
