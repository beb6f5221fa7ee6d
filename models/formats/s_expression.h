// The nested lists that KiCad's files are made of.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sdastrip {

// A word, or a list; a list's first word is its `text`, and the rest are its `items`.
struct Expression {
  std::string text;
  bool is_list = false;
  std::vector<Expression> items;

  // The first item that is a list of this name, or null.
  const Expression* Find(std::string_view name) const;
  // The first item's text, or nothing.
  std::string_view Value() const { return items.empty() ? std::string_view() : items.front().text; }
};

// The outermost list, as far as the end of its first item named `last`, which saves reading a whole
// board. Throws InputError.
Expression ParseExpression(std::string_view text, std::string_view last);

}  // namespace sdastrip
