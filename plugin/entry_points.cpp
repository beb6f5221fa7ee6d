// All that the plugin exports.
#include "plugin/host/registration.h"
#include "plugin/line_device.h"

#pragma GCC visibility push(default)
// NOLINTBEGIN(readability-identifier-naming): the host chooses the names.
extern "C" {

void* CMdevNum() {
  return sdastrip::host::CountDevices(__builtin_return_address(0), sdastrip::DescribeLineDevice);
}
void* CMdevs() { return sdastrip::host::DeviceRecords(); }
void* CMudnNum() { return sdastrip::host::CountNodeTypes(); }
void* CMudns() { return sdastrip::host::DeviceRecords(); }
void* CMgetCoreItfPtr() { return sdastrip::host::FunctionTableVariable(); }
}
// NOLINTEND(readability-identifier-naming)
#pragma GCC visibility pop
