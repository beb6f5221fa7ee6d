#include "cli/spice/deck_model.h"

#include "cli/spice/simulation.h"
#include "models/card_text.h"
#include "models/quantities.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {
namespace {

// Empty unless the card is one of ours.
std::string ModelNameOf(const std::string& card) {
  if (KeywordOf(card) != ".model") return "";
  const std::vector<std::string> words = Words(Lower(card), " \t(");
  return words.size() > 2 && words[2] == "sdastrip" ? words[1] : "";
}

// Each expression becomes a voltage source of a circuit that is nothing else.
std::string WithNumbers(const std::string& card, const Deck& deck) {
  const std::vector<std::string> parts = Split(card, "{}'");
  if (parts.size() == 1) return card;
  if (parts.size() % 2 == 0) throw InputError("a brace or quote is not closed");
  Deck calculator{"", {".op"}, deck.folder};
  int depth = 0;
  for (const std::string& other : deck.cards) {
    const std::string keyword = KeywordOf(other);
    depth += keyword == ".subckt" ? 1 : keyword == ".ends" ? -1 : 0;
    if (depth == 0 && (keyword == ".param" || keyword == ".func"))
      calculator.cards.push_back(other);
  }
  for (std::size_t index = 1; index < parts.size(); index += 2)
    calculator.cards.push_back(Format("v{0} n{0} 0 {{{1}}}", index, parts[index]));
  const Simulation simulation = Simulate(calculator);
  if (!simulation.failure.empty()) {
    throw InputError(
        Format("its expressions cannot be worked out from the top-level .param cards ({})",
               Printable(Join(simulation.alerts, "; "))));
  }
  std::string text;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    text += index % 2 == 0 ? parts[index]
                           : Format(" {:.13g} ",
                                    simulation.Last("op").Find(Format("n{}", index)).real.front());
  }
  return text;
}

// Its place among the deck's cards.
std::size_t FindModel(const Deck& deck, std::string_view name, std::string_view how_to_choose) {
  std::vector<std::string> names;
  std::vector<std::size_t> matches;
  for (const std::string& card : deck.cards) {
    const std::string own = ModelNameOf(card);
    if (own.empty()) continue;
    names.push_back(own);
    if (name.empty() || own == Lower(name)) matches.push_back(&card - deck.cards.data());
  }
  if (names.empty()) throw InputError("the deck has no .model card of type sdastrip");
  if (matches.size() != 1) {
    throw InputError(Format("{}; write {} with one of {}",
                            matches.empty() ? Format("the deck has no model '{}'", Printable(name))
                                            : "the deck has several models",
                            how_to_choose, Printable(Join(names, ", "))));
  }
  return matches.front();
}

}  // namespace

Card ReadDeckModel(const Deck& deck, std::string_view name, Warnings& warnings) {
  const std::string& card = deck.cards[FindModel(deck, name, "DECK:MODEL")];
  try {
    return ReadCardText(WithNumbers(card, deck), warnings);
  } catch (const InputError& error) {
    throw InputError(Format("model {}: {}", Printable(ModelNameOf(card)), error.what()));
  }
}

void SetModelParameter(std::string_view name, double value, Deck& deck) {
  const std::size_t dot = name.rfind('.');
  const Target target = ParseTarget(name.substr(dot + 1));
  const std::string_view model = dot == std::string_view::npos ? "" : name.substr(0, dot);
  std::string& text = deck.cards[FindModel(deck, model, "MODEL.NAME")];
  Warnings ignored;
  Card card = ReadDeckModel(deck, model, ignored);
  VaryTarget(target, value, card);
  text = ParseDeck(WriteCardText(ModelNameOf(text), card), "").cards.front();
}

Warnings MilWarnings(const Deck& deck) {
  Warnings warnings;
  for (const std::string& card : deck.cards) {
    const std::string lower = Lower(card);
    const bool is_parameter = KeywordOf(card) == ".param";
    bool in_expression = false;
    for (std::size_t place = 1; place < lower.size(); ++place) {
      if (lower[place] == '{' || lower[place] == '}' || lower[place] == '\'')
        in_expression = !in_expression;
      if (!(is_parameter || in_expression) || !IsDigit(lower[place - 1]) ||
          lower.compare(place, 3, "mil") != 0)
        continue;
      const std::size_t start = lower.find_last_not_of("0123456789.", place - 1) + 1;
      warnings.push_back(
          Format("{0}mil in braces or a .param is read by ngspice as {0} mm; write {0}*25.4u",
                 lower.substr(start, place - start)));
    }
  }
  return warnings;
}

}  // namespace sdastrip::cli
