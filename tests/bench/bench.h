// Benchmarks. Every figure is a ratio to a peer that is measured in the same run.
#pragma once

#include <functional>
#include <string>

namespace sdastrip::test {

// Prints one row. `target` is empty for a figure that has none.
void ShowRatio(const std::string& work, const std::string& peer, double ours, double theirs,
               const std::string& unit, const std::string& target);

// The least of several measurements, which is the one least disturbed.
double LeastOf(int repeats, const std::function<double()>& measure);

// By the clock.
double SecondsOf(const std::function<void()>& work);

void BenchCircuits();
void BenchSolver();
void BenchBoards();
void BenchReaders();

}  // namespace sdastrip::test
