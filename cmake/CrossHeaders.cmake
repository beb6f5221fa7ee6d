# Libraries that are only headers serve any target. They are linked into a folder of their own, so
# that a cross-compiler does not meet this machine's C library beside them.
set(cross_headers "${PROJECT_BINARY_DIR}/headers")
file(MAKE_DIRECTORY "${cross_headers}")
foreach(name boost CLI fftw3.h fmt ngspice nlohmann xsimd)
  file(CREATE_LINK "/usr/include/${name}" "${cross_headers}/${name}" SYMBOLIC)
endforeach()
list(APPEND CMAKE_INCLUDE_PATH "${cross_headers}")
set(Eigen3_DIR /usr/share/eigen3/cmake CACHE PATH "Eigen's package")
