#include "models/formats/kicad_board.h"

#include <cmath>

#include "models/formats/s_expression.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"
#include "sda/base/units.h"

namespace sdastrip {
namespace {

double PlainNumber(const Expression& entry, std::string_view layer) {
  // Some releases wrote the decimal comma of their locale.
  const std::string text = Join(Split(entry.Value(), ","), ".");
  const std::optional<LeadingNumber> number = SplitNumber(text);
  if (!number || !number->suffix.empty() || !std::isfinite(number->value) || number->value < 0.0) {
    throw InputError(Format("layer '{}': {} = '{}' must be a plain number, not negative",
                            Printable(layer), Printable(entry.text), Printable(entry.Value())));
  }
  return number->value;
}

std::optional<PlyKind> KindOfLayer(const Expression& layer) {
  const std::string name = Lower(layer.Value());
  if (name.ends_with(".cu")) return PlyKind::kCopper;
  if (name.ends_with(".mask")) return PlyKind::kMask;
  if (!name.starts_with("dielectric")) return std::nullopt;
  const Expression* const type = layer.Find("type");
  return type != nullptr && Lower(type->Value()) == "prepreg" ? PlyKind::kPrepreg : PlyKind::kCore;
}

// An entry of (layers ...) is (number "name" use "own name").
std::string OwnName(const Expression& board, std::string_view name) {
  const Expression* const layers = board.Find("layers");
  if (layers == nullptr) return "";
  for (const Expression& entry : layers->items) {
    if (entry.items.size() > 2 && entry.Value() == name) return entry.items[2].text;
  }
  return "";
}

void AddPlies(const Expression& layer, const Ply& blank, std::vector<Ply>& plies) {
  plies.push_back(blank);
  for (const Expression& item : layer.items) {
    const std::string key = Lower(item.text);
    if (key == "addsublayer") plies.push_back(blank);
    if (key == "thickness") plies.back().thickness = 1e-3 * PlainNumber(item, blank.name);
    if (key == "epsilon_r") plies.back().permittivity = PlainNumber(item, blank.name);
    if (key == "spec_frequency") plies.back().frequency = PlainNumber(item, blank.name);
    if (key == "dielectric_model") plies.back().dielectric_model = Lower(item.Value());
    if (key == "loss_tangent") plies.back().loss_tangent = PlainNumber(item, blank.name);
  }
}

[[noreturn]] void RejectBareBoard(const Expression& board) {
  const Expression* const general = board.Find("general");
  const Expression* const thickness = general != nullptr ? general->Find("thickness") : nullptr;
  throw InputError(
      Format("the board has no stack-up{}. In KiCad 6 or later, open Board Setup, fill in Physical "
             "Stackup and save; or write h, er and t on the card yourself",
             thickness != nullptr
                 ? Format(", only a total thickness of {} mm", Printable(thickness->Value()))
                 : ""));
}

}  // namespace

std::vector<Ply> ParseKicadBoard(std::string_view text) {
  constexpr std::size_t kMostPlies = 2000;
  const Expression board = ParseExpression(text, "setup");
  if (Lower(board.text) != "kicad_pcb")
    throw InputError("it is not a KiCad board, which starts with '(kicad_pcb'");
  const Expression* const setup = board.Find("setup");
  const Expression* const stackup = setup != nullptr ? setup->Find("stackup") : nullptr;
  if (stackup == nullptr) RejectBareBoard(board);
  std::vector<Ply> plies;
  for (const Expression& layer : stackup->items) {
    const std::optional<PlyKind> kind =
        Lower(layer.text) == "layer" ? KindOfLayer(layer) : std::nullopt;
    if (kind)
      AddPlies(layer, {std::string(layer.Value()), OwnName(board, layer.Value()), *kind}, plies);
    if (plies.size() > kMostPlies)
      throw InputError(Format("its stack-up has more than {} plies", kMostPlies));
  }
  if (plies.empty()) RejectBareBoard(board);
  return plies;
}

}  // namespace sdastrip
