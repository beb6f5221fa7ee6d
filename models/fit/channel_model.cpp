#include "models/fit/channel_model.h"

namespace sdastrip {

ComplexMatrix ChannelModel::TransferAt(double frequency) const {
  return std::polar(1.0, -kTwoPi * frequency * delay) * propagation.At(frequency);
}

HalfLines ChannelModel::HalvesAt(double frequency) const {
  return HalvesAt(frequency, admittance.At(frequency), TransferAt(frequency));
}

HalfLines ChannelModel::HalvesAt(double frequency, const ComplexMatrix& characteristic,
                                 const ComplexMatrix& transfer) const {
  HalfLines halves = MakeHalfLines(characteristic, transfer);
  for (HalfLine* const half : {&halves.alike, &halves.opposite}) {
    half->current += half->voltage.lazyProduct(end_impedance.At(frequency));
    if (end_admittance) half->voltage += half->current.lazyProduct(end_admittance->At(frequency));
  }
  return halves;
}

}  // namespace sdastrip
