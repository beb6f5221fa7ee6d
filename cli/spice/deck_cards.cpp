#include "cli/spice/deck_cards.h"

#include <utility>

#include "sda/base/text.h"

namespace sdastrip::cli {
namespace {

// As in ngspice, quotes protect nothing. In a control block "$" starts a variable unless a blank
// follows.
std::string_view WithoutComment(std::string_view line, bool in_control) {
  for (std::size_t place = 0; place < line.size(); ++place) {
    const std::string_view rest = line.substr(place);
    const bool after_gap =
        place == 0 || line[place - 1] == ' ' || line[place - 1] == '\t' || line[place - 1] == ',';
    if (rest.starts_with(';') || rest.starts_with("//") ||
        (in_control ? rest.starts_with("$ ") : after_gap && rest.starts_with('$')))
      return Trim(line.substr(0, place));
  }
  return line;
}

}  // namespace

std::string KeywordOf(std::string_view line) {
  line = Trim(line);
  return Lower(line.substr(0, line.find_first_of(kBlanks)));
}

std::vector<DeckCard> CardsOf(const Deck& deck, std::size_t file, std::size_t first_line) {
  const std::vector<std::string>& lines = deck.files[file].lines;
  std::vector<DeckCard> cards;
  bool in_control = false;
  bool runs_on = false;
  for (std::size_t index = first_line; index < lines.size(); ++index) {
    std::string_view line = Trim(lines[index]);
    // "*#" marks a command outside a control block.
    const bool is_marked = line.starts_with("*#");
    if (is_marked) line = Trim(line.substr(2));
    if (line.starts_with('*') || line.starts_with('#')) continue;
    const bool continues = std::exchange(runs_on, line.ends_with("\\\\"));
    if (runs_on) line.remove_suffix(2);
    line = WithoutComment(line, in_control || is_marked);
    if (line.empty()) continue;
    if ((continues || line.starts_with('+')) && !cards.empty()) {
      cards.back().text.append(" ").append(line.substr(continues ? 0 : 1));
      cards.back().last_line = index;
      continue;
    }
    std::string keyword = KeywordOf(line);
    in_control = keyword == ".control" || (in_control && keyword != ".endc");
    cards.push_back(
        {std::string(line), std::move(keyword), file, index, index, in_control || is_marked});
  }
  return cards;
}

}  // namespace sdastrip::cli
