file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(sdastrip_sda STATIC ${sources})
target_link_libraries(sdastrip_sda PUBLIC Threads::Threads)
target_precompile_headers(sdastrip_sda PRIVATE <Eigen/Core> <algorithm> <functional> <optional> <vector>)
