file(GLOB sources CONFIGURE_DEPENDS *.cpp thick/*.cpp)
add_library(sdastrip_sda STATIC ${sources})
target_link_libraries(sdastrip_sda PUBLIC Threads::Threads)

# These are slow to compile, and share few headers with the rest.
set_source_files_properties(bessel.cpp eigensystems.cpp format.cpp green.cpp matrix.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
