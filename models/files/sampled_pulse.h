// A pulse as two columns, time and value, as spreadsheets and oscilloscopes save them.
#pragma once

#include <string_view>

#include "models/waveform.h"

namespace sdastrip {

// Takes commas, tabs, blanks or semicolons between the columns, decimal commas beside the last
// three, comments and title rows; a title such as "time (ps)" sets the unit. Throws InputError.
Waveform ParseSampledPulse(std::string_view text);

}  // namespace sdastrip
