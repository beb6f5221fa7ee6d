#include "tests/support/lines.h"

#include <algorithm>

#include "sda/base/text.h"
#include "sda/base/units.h"

namespace sdastrip::test {

Card CardFrom(const std::string& words) {
  Card card;
  for (const std::string& word : Words(words)) ApplyWord(word, card);
  return card;
}

LineSource Open(const std::string& words) {
  Diagnostics diagnostics;
  return {ResolveLine(CardFrom(words), "", diagnostics), 1};
}

LinePoint PointOf(const std::string& words, double frequency) {
  Diagnostics diagnostics;
  return Open(words).Solve({frequency}, diagnostics).front();
}

std::vector<Mode> ModesOf(const std::string& words, double frequency) {
  return DescribeModes(PointOf(words, frequency));
}

std::string WordsOf(const Json& line) {
  std::string words;
  for (const auto& [name, value] : line.items()) words += name + "=" + value.dump() + " ";
  return words;
}

bool HasCode(const Diagnostics& diagnostics, Code code) {
  return std::any_of(diagnostics.begin(), diagnostics.end(),
                     [code](const Diagnostic& diagnostic) { return diagnostic.code == code; });
}

std::vector<std::string> MessagesOf(const Diagnostics& diagnostics) {
  std::vector<std::string> messages;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.IsWarning()) messages.push_back(diagnostic.message);
  }
  return messages;
}

double RelativeError(const ComplexMatrix& value, const ComplexMatrix& expected) {
  return (value - expected).cwiseAbs().maxCoeff<Eigen::PropagateNaN>() /
         expected.cwiseAbs().maxCoeff();
}

}  // namespace sdastrip::test
