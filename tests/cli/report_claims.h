// The converged values of tests/reference/report-claims.csv.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace sdastrip::test {

// The `converged_value` column by claim id. A row may hold several values.
std::map<std::string, std::vector<std::string>> ReadConvergedValues();

// Compares results with the rows from id `first` to id `last`, and keeps track of which are left.
class ClaimChecker {
 public:
  ClaimChecker(const std::string& first, const std::string& last);

  // Each value must agree to one unit of the last digit that the row gives, or to `slack` if that
  // is more. "positive" and "negative" ask for a sign, and "nan" for NaN.
  void Expect(const std::string& claim, const std::vector<double>& ours, double slack = 0.0);

  std::vector<std::string> Unchecked() const;

 private:
  std::map<std::string, std::vector<std::string>> unchecked_;
};

}  // namespace sdastrip::test
