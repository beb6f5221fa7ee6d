#include "cli/spice/deck_model.h"

#include <algorithm>
#include <set>

#include "cli/spice/simulation.h"
#include "models/card/card_text.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"
#include "sda/base/units.h"

namespace sdastrip::cli {
namespace {

// Empty unless the card is one of ours.
std::string ModelNameOf(const DeckCard& card) {
  constexpr std::size_t kLongestStart = 10000;
  if (card.keyword != ".model") return "";
  const std::vector<std::string> words =
      Words(Lower(std::string_view(card.text).substr(0, kLongestStart)), " \t(");
  return words.size() > 2 && words[2] == "sdastrip" ? words[1] : "";
}

// The defaults on a .subckt card, as a .param card; empty if it has none.
std::string DefaultsOf(const DeckCard& subcircuit) {
  const std::string& text = subcircuit.text;
  const std::size_t sign = text.find('=');
  if (sign == std::string::npos) return "";
  const std::size_t name_end = text.find_last_not_of(" \t", sign - 1);
  return ".param " + text.substr(text.find_last_of(" \t:", name_end) + 1);
}

// Those that the model sees, the innermost last, which makes them count.
std::string ParameterCards(const Deck& deck, const DeckCard& model, Diagnostics& diagnostics) {
  std::vector<const DeckCard*> visible;
  for (const DeckCard& card : deck.cards) {
    if (model.scope.starts_with(card.scope)) visible.push_back(&card);
  }
  std::stable_sort(visible.begin(), visible.end(), [](const DeckCard* left, const DeckCard* right) {
    return left->scope.size() < right->scope.size();
  });
  std::string cards;
  for (const DeckCard* const card : visible) {
    if (card->keyword == ".param" || card->keyword == ".func") cards += card->text + "\n";
    if (card->keyword != ".subckt" || DefaultsOf(*card).empty()) continue;
    cards += DefaultsOf(*card) + "\n";
    const std::string name = Printable(Trim(card->scope, "."));
    diagnostics.push_back({Code::kAssumed,
                           Format("the parameters of subcircuit {} are taken at their defaults, "
                                  "whatever its instances give",
                                  name),
                           name});
  }
  return cards;
}

// Each expression becomes a voltage source of a circuit that is nothing else.
std::string WithNumbers(const DeckCard& model, const Deck& deck, Diagnostics& diagnostics) {
  const std::vector<std::string> parts = Split(model.text, "{}'");
  if (parts.size() == 1) return model.text;
  if (parts.size() % 2 == 0) throw InputError("a brace or quote is not closed");
  std::string calculator = "calculator\n.op\n" + ParameterCards(deck, model, diagnostics);
  for (std::size_t index = 1; index < parts.size(); index += 2)
    calculator += Format("v{0} n{0} 0 {{{1}}}\n", index, parts[index]);
  const Simulation simulation = Simulate(ParseDeck(calculator, deck.folder));
  if (!simulation.failure.empty()) {
    throw InputError(
        Format("its expressions cannot be worked out from the deck's .param cards ({})",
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
  std::vector<std::size_t> whole_matches;
  for (std::size_t index = 0; index < deck.cards.size(); ++index) {
    const DeckCard& card = deck.cards[index];
    const std::string own = ModelNameOf(card);
    if (own.empty()) continue;
    names.push_back(card.scope + own);
    if (name.empty() || IsNamed(card.scope, own, name)) matches.push_back(index);
    if (names.back() == Lower(name)) whole_matches.push_back(index);
  }
  if (names.empty()) throw InputError("the deck has no .model card of type sdastrip");
  if (whole_matches.size() > 1)
    throw InputError(
        Format("the deck defines the model '{}' {} times", Printable(name), whole_matches.size()));
  if (whole_matches.size() == 1) return whole_matches.front();
  if (matches.size() != 1) {
    throw InputError(Format("{}; write {} with one of {}",
                            matches.empty() ? Format("the deck has no model '{}'", Printable(name))
                                            : "the deck has several models",
                            how_to_choose, Printable(Join(names, ", "))));
  }
  return matches.front();
}

Card ReadModel(const Deck& deck, const DeckCard& model, Diagnostics& diagnostics) {
  try {
    return ReadCardText(WithNumbers(model, deck, diagnostics), diagnostics);
  } catch (const InputError& error) {
    throw InputError(
        Format("model {}: {}", Printable(model.scope + ModelNameOf(model)), error.what()));
  }
}

// All words of the deck; empty if it may make names of its own.
std::set<std::string> NamesIn(const Deck& deck) {
  const std::vector<std::string> kinds = AnalysisCards(deck);
  const bool makes_names = deck.is_incomplete ||
                           std::any_of(deck.cards.begin(), deck.cards.end(),
                                       [](const DeckCard& card) { return card.is_command; }) ||
                           std::any_of(kinds.begin(), kinds.end(), [](const std::string& kind) {
                             return kind != "tran" && kind != "ac" && kind != "dc" && kind != "op";
                           });
  if (makes_names) return {};
  std::set<std::string> names{"0", "time", "frequency"};
  for (const DeckFile& file : deck.files) {
    for (const std::string& line : file.lines) {
      for (std::string& word : Words(Lower(line), " \t()[]{},=;~%+'\"/$"))
        names.insert(std::move(word));
    }
  }
  return names;
}

}  // namespace

Card ReadDeckModel(const Deck& deck, std::string_view name, Diagnostics& diagnostics) {
  return ReadModel(deck, deck.cards[FindModel(deck, name, "DECK:MODEL")], diagnostics);
}

void SetModelParameter(std::string_view name, double value, Deck& deck, Diagnostics& diagnostics) {
  const std::size_t dot = name.rfind('.');
  const ParameterEntry target = ParseEntry(name.substr(dot + 1));
  const std::size_t index =
      FindModel(deck, dot == std::string_view::npos ? "" : name.substr(0, dot), "MODEL.NAME");
  Card card = ReadModel(deck, deck.cards[index], diagnostics);
  VaryEntry(target, value, card);
  ReplaceCard(index, WriteCardText(ModelNameOf(deck.cards[index]), card), deck);
}

void RequireNodes(const Deck& deck, const std::vector<std::string>& probes) {
  const std::set<std::string> names = probes.empty() ? std::set<std::string>() : NamesIn(deck);
  for (const std::string& probe : probes) {
    for (const std::string& node : NodesOf(probe)) {
      const bool is_plain = std::all_of(node.begin(), node.end(), [](char letter) {
        return IsLetter(letter) || IsDigit(letter) || letter == '_';
      });
      if (names.empty() || !is_plain || names.contains(node)) continue;
      const std::string closest = ClosestWord(node, {names.begin(), names.end()});
      throw InputError(
          Format("the deck has no node '{}'{}", Printable(node),
                 closest.empty() ? "" : Format("; did you mean '{}'?", Printable(closest))));
    }
  }
}

Diagnostics MilWarnings(const Deck& deck) {
  Diagnostics diagnostics;
  for (const DeckCard& card : deck.cards) {
    const std::string lower = Lower(card.text);
    const bool is_parameter = card.keyword == ".param";
    bool in_expression = false;
    for (std::size_t place = 1; place < lower.size(); ++place) {
      if (lower[place] == '{' || lower[place] == '}' || lower[place] == '\'')
        in_expression = !in_expression;
      if (!(is_parameter || in_expression) || !IsDigit(lower[place - 1]) ||
          lower.compare(place, 3, "mil") != 0)
        continue;
      const std::size_t start = lower.find_last_not_of("0123456789.", place - 1) + 1;
      const std::string number = lower.substr(start, place - start);
      diagnostics.push_back(
          {Code::kUnitSlip,
           Format("{0}mil in braces or a .param is read by ngspice as {0} mm; write {0}*25.4u",
                  number),
           number + "mil"});
    }
  }
  return diagnostics;
}

}  // namespace sdastrip::cli
