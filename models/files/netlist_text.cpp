#include "models/files/netlist_text.h"

#include "models/card_text.h"
#include "models/text.h"
#include "sda/format.h"

namespace sdastrip {

// The card is built from numbers, so none of a user's text gets in.
std::string Heading(std::string_view mark, std::string_view what, const Line& line) {
  std::string text = Format("{} {}, written by sdastrip for\n", mark, what);
  for (const std::string& part :
       Words(WriteCardText("line", CardOf({line.section, "", line.length, line.fit})), "\n")) {
    text += Format("{}   {}\n", mark, part);
  }
  return text;
}

std::string PinList(Index strips) {
  std::vector<std::string> pins;
  for (const std::string_view end : {"near", "far"}) {
    for (Index strip = 1; strip <= strips; ++strip) pins.push_back(Format("{}{}", end, strip));
    pins.push_back(Format("{}_ref", end));
  }
  return Join(pins, " ");
}

}  // namespace sdastrip
