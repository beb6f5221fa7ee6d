#include "cli/spice/deck.h"

#include <algorithm>
#include <cstdlib>

#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {
namespace {

namespace fs = std::filesystem;

constexpr int kDeepestInclude = 32;
constexpr int kMostIncludes = 10000;

// In a control block, "$" starts a variable unless a blank follows.
std::string_view WithoutComment(std::string_view line, bool in_control) {
  char quote = 0;
  for (std::size_t place = 0; place < line.size(); ++place) {
    const char letter = line[place];
    if (letter == '"' || letter == '\'')
      quote = quote == 0 ? letter : quote == letter ? '\0' : quote;
    if (quote != 0) continue;
    const bool after_blank = place == 0 || line[place - 1] == ' ' || line[place - 1] == '\t';
    const std::string_view rest = line.substr(place);
    if (letter == ';' ||
        (after_blank && (rest.starts_with("//") || rest.starts_with(in_control ? "$ " : "$")))) {
      return Trim(line.substr(0, place));
    }
  }
  return line;
}

std::vector<std::string> CardsOf(std::string_view text) {
  std::vector<std::string> cards;
  bool in_control = false;
  for (const std::string& raw : Split(text, "\n")) {
    const std::string_view line = WithoutComment(Trim(raw), in_control);
    if (line.empty() || (line.starts_with('*') && !line.starts_with("*#"))) continue;
    if (line.starts_with('+') && !cards.empty()) {
      cards.back().append(" ").append(line.substr(1));
    } else if (!cards.empty() && cards.back().ends_with("\\\\")) {
      cards.back().replace(cards.back().size() - 2, 2, " ").append(line);
    } else {
      cards.emplace_back(line);
      const std::string keyword = KeywordOf(line);
      in_control = keyword == ".control" || (in_control && keyword != ".endc");
    }
  }
  return cards;
}

// What follows the keyword: a path, in quotes or not, then the name of a section if `sectioned`.
std::pair<std::string, std::string> FileAndSection(std::string_view card, bool sectioned) {
  const std::string_view rest =
      Trim(card.substr(std::min(card.find_first_of(kBlanks), card.size())));
  if (rest.starts_with('"') || rest.starts_with('\'')) {
    const std::size_t end = std::min(rest.find(rest.front(), 1), rest.size());
    return {std::string(rest.substr(1, end - 1)),
            sectioned ? Lower(Trim(rest.substr(end), "\"' \t")) : ""};
  }
  const std::size_t blank = sectioned ? rest.find_last_of(kBlanks) : std::string_view::npos;
  if (blank == std::string_view::npos) return {std::string(rest), ""};
  return {std::string(Trim(rest.substr(0, blank))), Lower(rest.substr(blank + 1))};
}

// "~/" and "$NAME/" at the start, as ngspice expands them.
std::string Expanded(const std::string& name) {
  const std::size_t slash = name.find('/');
  if (slash == std::string::npos || !(name.starts_with("~/") || name.starts_with('$'))) return name;
  const char* const value =
      std::getenv(name.front() == '~' ? "HOME" : name.substr(1, slash - 1).c_str());
  return value == nullptr ? name : value + name.substr(slash);
}

std::vector<std::string> SectionOf(const std::vector<std::string>& cards,
                                   const std::string& section, const fs::path& path) {
  const auto first = std::find_if(cards.begin(), cards.end(), [&](const std::string& card) {
    return Words(Lower(card)) == std::vector<std::string>{".lib", section};
  });
  if (first == cards.end())
    throw InputError(
        Format("'{}' has no section '{}'", Printable(path.string()), Printable(section)));
  return {first + 1, std::find_if(first, cards.end(), [](const std::string& card) {
            return KeywordOf(card) == ".endl";
          })};
}

class Flattener {
 public:
  explicit Flattener(Deck& deck) : deck_(deck) {}

  void Add(const std::vector<std::string>& cards, const fs::path& folder, int depth) {
    for (const std::string& card : cards) {
      const std::string keyword = KeywordOf(card);
      if (keyword == ".include" || keyword == ".inc" || keyword == ".lib") {
        Include(card, folder, depth + 1);
      } else if (keyword != ".end") {
        Keep(card);
      }
    }
  }

 private:
  void Keep(const std::string& card) {
    size_ += card.size();
    if (size_ > kLargestFile)
      throw InputError(
          Format("with its includes the netlist is over the limit of {} MiB", kLargestFile >> 20U));
    deck_.cards.push_back(card);
  }

  void Include(const std::string& card, const fs::path& folder, int depth) {
    if (depth > kDeepestInclude || ++includes_ > kMostIncludes) {
      throw InputError(
          Format("'{}': the limits are {} includes, nested {} deep; does a file include itself?",
                 Printable(card), kMostIncludes, kDeepestInclude));
    }
    const auto [name, section] = FileAndSection(card, KeywordOf(card) == ".lib");
    for (const fs::path& base : {folder, deck_.folder, fs::path()}) {
      const fs::path path = name.empty() ? fs::path() : FindIgnoringCase(base, Expanded(name));
      if (path.empty()) continue;
      const std::vector<std::string> cards = CardsOf(ReadTextFile(path));
      return Add(section.empty() ? cards : SectionOf(cards, section, path), path.parent_path(),
                 depth);
    }
    // ngspice may yet find it on its own search path, and reports it if not.
    Keep(card);
  }

  Deck& deck_;
  int includes_ = 0;
  std::size_t size_ = 0;
};

}  // namespace

std::string KeywordOf(std::string_view card) {
  return Lower(card.substr(0, card.find_first_of(kBlanks)));
}

Deck ParseDeck(std::string_view text, const fs::path& folder) {
  const std::string_view first_line = Trim(text.substr(0, text.find('\n')));
  // A file of models has no title.
  const bool has_title = !first_line.starts_with('.') || KeywordOf(first_line) == ".title";
  Deck deck{has_title ? std::string(first_line) : "", {}, folder};
  Flattener(deck).Add(
      CardsOf(has_title ? text.substr(std::min(text.find('\n'), text.size())) : text), folder, 0);
  return deck;
}

Deck ReadDeck(const fs::path& path) {
  const std::string text = ReadTextFile(path);
  return ParseDeck(text, fs::absolute(path).parent_path());
}

// Of two .param cards for one name, ngspice takes the later.
bool SetDeckParameter(std::string_view name, double value, Deck& deck) {
  int depth = 0;
  bool found = false;
  for (const std::string& card : deck.cards) {
    const std::string keyword = KeywordOf(card);
    depth += keyword == ".subckt" ? 1 : keyword == ".ends" ? -1 : 0;
    if (depth != 0 || keyword != ".param") continue;
    std::vector<std::string> before_signs = Split(Lower(card), "=");
    before_signs.pop_back();
    for (const std::string& part : before_signs) {
      const std::vector<std::string> words = Words(part, " \t,");
      found = found || (!words.empty() && words.back() == Lower(name));
    }
  }
  if (found) deck.cards.push_back(Format(".param {}={:.17g}", Lower(name), value));
  return found;
}

}  // namespace sdastrip::cli
