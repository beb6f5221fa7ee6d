// The line as an ngspice device.
#pragma once

#include "plugin/host/device.h"

namespace sdastrip {

host::DeviceType DescribeLineDevice();

}  // namespace sdastrip
