// A cross-section that is valid once it exists, however it was made.
#pragma once

#include "sda/base/diagnostic.h"
#include "sda/geometry/limits.h"
#include "sda/geometry/section_values.h"

namespace sdastrip {

class CrossSection {
 public:
  // Drops layers of no height, and gives thick strips without top widths their own. Throws
  // InputError, with the value under its name on a card, if the values break a rule.
  explicit CrossSection(SectionValues values);

  // The values can be read but not changed: change a copy, and make a new section of it.
  const SectionValues* operator->() const { return &values_; }
  operator const SectionValues&() const { return values_; }

  bool operator==(const CrossSection&) const = default;

 private:
  SectionValues values_;
};

// What to warn of: values that are allowed, but are solved less well.
Diagnostics SectionDiagnostics(const CrossSection& section);

}  // namespace sdastrip
