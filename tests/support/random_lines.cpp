#include "tests/support/random_lines.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <map>
#include <mutex>
#include <random>

#include "sda/base/format.h"
#include "sda/base/parallel.h"
#include "sda/base/text.h"

namespace sdastrip::test {
namespace {

// The standard distributions differ between libraries, and the engine does not.
class Dice {
 public:
  explicit Dice(Index seed) : engine_(seed) {}

  double Share() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  bool Chance(double probability) { return Share() < probability; }
  int Count(int most) { return 1 + static_cast<int>(Share() * most); }
  double Between(double low, double high) {
    return std::stod(Format("{:.3g}", low * std::pow(high / low, Share())));
  }

 private:
  std::mt19937_64 engine_;
};

class LineMaker {
 public:
  explicit LineMaker(Index seed)
      : dice_(seed), size_(dice_.Between(10e-6, 1.5e-3)), lossy_(dice_.Chance(0.5)) {}

  RandomLine Make() && {
    const double kind = dice_.Share();
    const bool slot = kind < 0.04;
    const bool coplanar = !slot && kind < 0.16;
    const bool ground = slot ? false : dice_.Chance(coplanar ? 0.4 : 0.9);
    const bool cover = !slot && dice_.Chance(0.25);
    const bool box = !slot && dice_.Chance(0.15);
    const double span =
        slot || coplanar ? AddSlots(slot) : AddStrips(ground || cover || box ? 1 : 2);
    AddLayers("", dice_.Count(3));
    const double headroom =
        cover || dice_.Chance(0.2) ? AddLayers("_above", dice_.Count(2)) : size_;
    words_ += Format("ground={} cover={} ", ground, cover);
    if (!ground && !slot && dice_.Chance(0.15)) Add("er_open_below", dice_.Between(1.5, 13.0));
    if (box) {
      const double clearance = size_ * dice_.Between(0.1, 5.0);
      Add("box", span + 2.0 * clearance);
      if (!coplanar && dice_.Chance(0.3)) Add("offset", 0.5 * clearance);
    }
    if (!slot && dice_.Chance(0.4)) AddMetal(std::min(0.6 * headroom, size_));
    if (dice_.Chance(0.15))
      words_ += Format("mask={} er_mask=3.5 ", size_ * dice_.Between(0.02, 0.3));
    if (!slot && dice_.Chance(0.08)) words_ += "dispersion=false ";
    if (slot) words_ += "er1=9.8 ";
    Add("length", size_ * dice_.Between(2.0, 1000.0));
    return {words_, dice_.Between(1e-3, 0.3) /
                        (FreeSpaceWavenumber(1.0) * std::sqrt(densest_) * std::max(height_, span))};
  }

 private:
  void Add(std::string_view name, double value) { words_ += Format("{}={:.6g} ", name, value); }
  void Add(const std::string& name, const std::vector<double>& values) {
    std::vector<std::string> parts;
    parts.reserve(values.size());
    for (const double value : values) parts.push_back(Format("{:.6g}", value));
    words_ += name + "=" + Join(parts, ",") + " ";
  }

  double AddSlots(bool single) {
    const double slot = size_ * dice_.Between(0.05, 1.0);
    words_ += single ? "kind=slot " : "kind=cpw ";
    Add("s", slot);
    if (single) return slot;
    widths_ = {size_ * dice_.Between(0.1, 2.0)};
    Add("w", widths_);
    return widths_.front() + 2.0 * slot;
  }

  double AddStrips(int fewest) {
    const int count = std::max(
        fewest, dice_.Chance(0.7) ? dice_.Count(2) : 2 + dice_.Count(dice_.Chance(0.8) ? 2 : 5));
    const bool equal = dice_.Chance(0.5);
    std::vector<double> gaps;
    double span = 0.0;
    for (int strip = 0; strip < count; ++strip) {
      widths_.push_back(equal && strip > 0 ? widths_.front() : size_ * dice_.Between(0.1, 5.0));
      if (strip > 0)
        gaps.push_back(equal && strip > 1 ? gaps.front() : size_ * dice_.Between(0.1, 6.0));
      span += widths_.back() + (strip > 0 ? gaps.back() : 0.0);
    }
    Add("w", widths_);
    if (count > 1) Add("s", gaps);
    return span;
  }

  double AddLayers(const std::string& side, int count) {
    std::vector<double> heights;
    std::vector<double> permittivities;
    std::vector<double> tangents;
    std::vector<double> permeabilities;
    double total = 0.0;
    for (int layer = 0; layer < count; ++layer) {
      total += heights.emplace_back(size_ * dice_.Between(count > 1 ? 0.03 : 0.3, 1.5));
      permittivities.push_back(dice_.Chance(0.1) ? 1.0
                               : dice_.Chance(0.3)
                                   ? dice_.Between(3.6, 4.6)
                                   : dice_.Between(2.0, dice_.Chance(0.9) ? 13.0 : 80.0));
      tangents.push_back(lossy_ && permittivities.back() > 1.0 ? dice_.Between(2e-4, 0.05) : 0.0);
      permeabilities.push_back(dice_.Chance(0.04) ? dice_.Between(1.2, 5.0) : 1.0);
      densest_ = std::max(densest_, permittivities.back() * permeabilities.back());
    }
    Add("h" + side, heights);
    Add("er" + side, permittivities);
    Add("tand" + side, tangents);
    Add("mur" + side, permeabilities);
    height_ += total;
    return total;
  }

  void AddMetal(double thickest) {
    const double thickness = thickest * dice_.Between(0.005, 0.6);
    Add("t", thickness);
    if (dice_.Chance(0.3)) {
      for (double& width : widths_) width -= std::min(thickness, 0.5 * width);
      Add("w_top", widths_);
    }
    const double finish = dice_.Share();
    words_ += finish < 0.15  ? "rho=0 "
              : finish < 0.3 ? "rough=0.7u "
              : finish < 0.4 ? "huray_radius=0.5u huray_ratio=1.5 "
              : finish < 0.5 ? "rho=1e-7 "
                             : "";
  }

  Dice dice_;
  double size_;
  bool lossy_;
  std::string words_;
  std::vector<double> widths_;
  double height_ = 0.0;
  double densest_ = 9.8;
};

Index CaseCount(Index quick) {
  const char* const factor = std::getenv("SDASTRIP_SOAK");
  return quick * (factor != nullptr ? std::stol(factor) : 1);
}

}  // namespace

RandomLine MakeRandomLine(Index seed) {
  RandomLine line = LineMaker(seed).Make();
  line.seed = seed;
  return line;
}

void ForRandomLines(Index quick, const std::function<std::string(const RandomLine&)>& check) {
  std::map<std::string, int> outcomes;
  std::mutex mutex;
  ParallelFor(CaseCount(quick), AvailableThreads(), [&](Index seed) {
    const RandomLine line = MakeRandomLine(seed);
    SCOPED_TRACE(Format("seed {}: {}--freq {:.4g}", seed, line.words, line.frequency));
    try {
      const std::string outcome = check(line);
      const std::lock_guard<std::mutex> lock(mutex);
      ++outcomes[outcome];
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
  });
  for (const auto& [outcome, count] : outcomes)
    std::cout << "count: " << count << ' ' << outcome << '\n';
}

}  // namespace sdastrip::test
