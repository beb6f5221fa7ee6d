// A board from above, with its coupled stretches coloured by severity.
#pragma once

#include "models/board/scan.h"
#include "models/formats/picture.h"

namespace sdastrip {

// Red is from `limit` up.
Picture PictureOfScan(const Board& board, const BoardScan& scan, double limit);

}  // namespace sdastrip
