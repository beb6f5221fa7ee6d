#include "tests/support/lines.h"

#include "models/quantities.h"
#include "models/text.h"

namespace sdastrip::test {

Card CardFrom(const std::string& words) {
  Card card;
  for (const std::string& word : Words(words)) ApplyWord(word, card);
  return card;
}

LineSource Open(const std::string& words) {
  Warnings warnings;
  return {ResolveLine(CardFrom(words), warnings), "", 1};
}

LinePoint PointOf(const std::string& words, double frequency) {
  Warnings warnings;
  return Open(words).Solve({frequency}, warnings).front();
}

std::vector<Mode> ModesOf(const std::string& words, double frequency) {
  return DescribeModes(PointOf(words, frequency));
}

double RelativeError(const ComplexMatrix& value, const ComplexMatrix& expected) {
  return (value - expected).cwiseAbs().maxCoeff<Eigen::PropagateNaN>() /
         expected.cwiseAbs().maxCoeff();
}

}  // namespace sdastrip::test
