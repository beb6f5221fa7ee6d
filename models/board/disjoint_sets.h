// Numbers in groups that can be joined.
#pragma once

#include <vector>

namespace sdastrip {

class DisjointSets {
 public:
  // A new number, in a group of its own.
  int Add() {
    parents_.push_back(Count());
    return parents_.back();
  }

  int Count() const { return static_cast<int>(parents_.size()); }

  // The least number of its group.
  int Find(int number) {
    while (parents_[number] != number) number = parents_[number] = parents_[parents_[number]];
    return number;
  }

  // False if they were in one group already.
  bool Join(int first, int second) {
    first = Find(first);
    second = Find(second);
    (first < second ? parents_[second] : parents_[first]) = first < second ? first : second;
    return first != second;
  }

 private:
  std::vector<int> parents_;
};

}  // namespace sdastrip
