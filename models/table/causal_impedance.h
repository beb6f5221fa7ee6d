// A real impedance that drifts with frequency is not causal, and a lossless line cannot have the
// phase that would make it so. But only that phase is fixed by the fields: the size depends on what
// is called voltage (Williams and Alpert 2001). So the drift can be taken out, and leaves the
// speeds and losses as they are.
#pragma once

#include "models/table/line_table.h"

namespace sdastrip {

// The line whose impedance has the drift alone.
CrossSection LosslessTwin(const CrossSection& section);

// `twin` is that line's table, and `anchor` the frequency at which nothing changes.
LineConstants WithoutDrift(LineConstants constants, double frequency, const LineTable& twin,
                           double anchor);
LineTable WithoutDrift(LineTable table, const LineTable& twin, double anchor);

}  // namespace sdastrip
