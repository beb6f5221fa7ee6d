#include "models/formats/s_expression.h"

#include <algorithm>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

std::string TakeWord(std::string_view& text) {
  if (!text.starts_with('"')) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n\f\v()"));
    text.remove_prefix(word.size());
    return std::string(word);
  }
  std::string word;
  std::size_t place = 1;
  for (; place < text.size() && text[place] != '"'; ++place) {
    if (text[place] == '\\' && place + 1 < text.size()) ++place;
    word += text[place];
  }
  text.remove_prefix(std::min(place + 1, text.size()));
  return word;
}

}  // namespace

const Expression* Expression::Find(std::string_view name) const {
  const auto found = std::find_if(items.begin(), items.end(), [&](const Expression& item) {
    return item.is_list && Lower(item.text) == name;
  });
  return found == items.end() ? nullptr : &*found;
}

Expression ParseExpression(std::string_view text, std::string_view last) {
  constexpr std::size_t kDeepest = 64;
  constexpr std::size_t kMostItems = 1000000;
  std::vector<Expression> open;
  std::size_t items = 0;
  for (text = Trim(text); !text.empty(); text = Trim(text)) {
    if (++items > kMostItems)
      throw InputError(Format("it has no '{}' within its first {} items", last, kMostItems));
    if (text.front() == '#') {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    } else if (text.front() == '(') {
      if (open.size() == kDeepest)
        throw InputError(Format("its lists are nested more than {} deep", kDeepest));
      text = Trim(text.substr(1));
      open.push_back({TakeWord(text), true});
    } else if (open.empty()) {
      throw InputError("it does not start with '('");
    } else if (text.front() == ')') {
      text.remove_prefix(1);
      if (open.size() == 1) return open.front();
      Expression closed = std::move(open.back());
      open.pop_back();
      open.back().items.push_back(std::move(closed));
      if (open.size() == 1 && Lower(open.front().items.back().text) == last) return open.front();
    } else {
      open.back().items.push_back({TakeWord(text)});
    }
  }
  throw InputError(open.empty() ? "it is empty" : "it is truncated: a list is not closed");
}

}  // namespace sdastrip
