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
  const ComplexMatrix series = end_impedance.At(frequency);
  const ComplexMatrix shunt = end_admittance ? end_admittance->At(frequency) : ComplexMatrix();
  for (HalfLine* const half : {&halves.alike, &halves.opposite}) {
    half->current += half->voltage.lazyProduct(series);
    if (end_admittance) half->voltage += half->current.lazyProduct(shunt);
  }
  return halves;
}

}  // namespace sdastrip
