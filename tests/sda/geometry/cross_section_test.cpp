#include "sda/geometry/cross_section.h"

#include <gmock/gmock.h>

#include "sda/base/error.h"

namespace sdastrip::test {
namespace {

SectionValues ValidPair() {
  return {.widths = {1e-3, 1e-3}, .gaps = {1e-3}, .below = {{{1e-3, {4.0}}}, true}};
}

TEST(CrossSections, AreCheckedWithoutACard) {
  using Change = std::function<void(SectionValues&)>;
  const std::vector<std::pair<Change, std::string>> faults{
      {[](SectionValues& values) { values = {}; }, "w is missing"},
      {[](SectionValues& values) { values.widths[1] = std::nan(""); },
       "w = [1 mm, nan m]: must be 1 nm to 1 m"},
      {[](SectionValues& values) { values.gaps.clear(); }, "2 strips need 1 gaps"},
      {[](SectionValues& values) { values.kind = LineKind::kCoplanar; }, "one centre strip"},
      {[](SectionValues& values) { values.below.layers[0].height = 0.0; },
       "between the strips and the ground"},
      {[](SectionValues& values) { values.below.layers[0].height = -1.0; }, "h = -1 m: must be"},
      {[](SectionValues& values) { values.below.layers[0].material.permittivity = 0.5; },
       "er = 0.5: must be 1 to"},
      {[](SectionValues& values) { values.above.shielded = true; },
       "between the strips and the cover"},
      {[](SectionValues& values) {
         values.metal = {1e-5, {1e-3}};
       },
       "one top width for each"},
      {[](SectionValues& values) { values.metal.resistivity = 1e-8; }, "needs a thickness"},
      {[](SectionValues& values) {
         values.mask = {1e-5, {1.0, 0.1}};
       },
       "tand_mask = 0.1: a causal material"},
      {[](SectionValues& values) { values.box_width = 2e-3; },
       "box = 2 mm: the strips must lie inside"},
      {[](SectionValues& values) { values.offset = 1e-3; }, "offset = 1 mm: needs a box"}};
  for (const auto& [change, message] : faults) {
    SectionValues values = ValidPair();
    change(values);
    EXPECT_THAT([&] { return CrossSection(values); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(message)));
  }
}

TEST(CrossSections, AreEqualHoweverTheirDefaultsWereGiven) {
  SectionValues brief = ValidPair();
  brief.metal.thickness = 1e-5;
  SectionValues spelt_out = brief;
  spelt_out.metal.top_widths = brief.widths;
  spelt_out.below.layers.push_back({0.0, {9.0}});
  EXPECT_TRUE(CrossSection(brief) == CrossSection(spelt_out));
}

}  // namespace
}  // namespace sdastrip::test
