// A netlist and the files that it includes.
//
// ngspice gets every line as it was written, so that its own rules decide what a deck means. The
// cards here serve only to find models, parameters and analyses.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sdastrip::cli {

struct DeckFile {
  std::filesystem::path path;      // Empty for text that came from no file.
  std::vector<std::string> lines;  // Decoded.
};

// Continuations are joined and comments dropped, by ngspice's rules.
struct DeckCard {
  std::string text;
  std::string keyword;  // The first word, in lower case.
  std::size_t file = 0;
  std::size_t first_line = 0;
  std::size_t last_line = 0;
  bool is_command = false;  // It is in a control block.
  std::string scope;  // The subcircuits around it, as "outer.inner."; a .subckt is in its own.
};

struct Inclusion {
  DeckCard card;
  std::size_t file = 0;
  std::string section;  // Of a library; empty for a whole file.
};

struct Deck {
  std::string title;
  std::filesystem::path folder;
  std::vector<DeckFile> files;  // The netlist comes first.
  std::vector<DeckCard> cards;  // Those of included files stand in place of their .include.
  std::vector<Inclusion> inclusions;
  std::vector<std::string> added_cards;
  // A file was edited or re-encoded, or is named in a way that ngspice would not find.
  bool needs_copy = false;
  // An include was not found; ngspice may yet find it on its own search path.
  bool is_incomplete = false;
  // The first line is a card, as in a file of models. ngspice takes it for a title all the same.
  bool lacks_title = false;
};

// Throws InputError for a file that is missing, is not text or includes itself.
Deck ReadDeck(const std::filesystem::path& path);

// `folder` is where its includes are looked for.
Deck ParseDeck(std::string_view text, const std::filesystem::path& folder);

// The subcircuit may be named in full or by its last parts, as in "inner.line".
bool IsNamed(std::string_view scope, std::string_view own_name, std::string_view wanted);

// Such as "tran" and "ac", from the dot cards.
std::vector<std::string> AnalysisCards(const Deck& deck);

// Throws InputError if neither a card nor a command could run the analysis named, such as "tran2".
void RequireAnalysis(const Deck& deck, std::string_view name);

// `text` may have several lines.
void ReplaceCard(std::size_t index, const std::string& text, Deck& deck);
void AddCard(std::string text, Deck& deck);

// Gives a top-level .param another value. Returns false if the deck has none of that name.
bool SetDeckParameter(std::string_view name, double value, Deck& deck);

}  // namespace sdastrip::cli
