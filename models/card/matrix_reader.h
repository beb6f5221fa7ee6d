// The parameters of a line that has no cross-section.
#pragma once

#include "models/card/card_reader.h"

namespace sdastrip {

// Empty if the card has neither matrices nor a data sheet's figures. Throws InputError.
std::optional<MatrixLine> ReadMatrixLine(CardReader& reader, double length);

// As a card lists it.
std::vector<double> UpperTriangle(const Matrix& matrix);

}  // namespace sdastrip
