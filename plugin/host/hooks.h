// The functions that the host calls during an analysis. None lets an exception out.
#pragma once

namespace sdastrip::host {

// `table` is the device record's array of 28 hooks.
void FillHooks(void** table);

// `table` is the three hooks that only a build with KLU has.
void FillKluHooks(void** table);

}  // namespace sdastrip::host
