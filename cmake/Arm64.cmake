# A toolchain file: Linux on ARM, with Debian's cross-compiler.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
# Or GCC remarks on a change in its version 10 at every pair of doubles.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)
set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE arm64)
