file(GLOB sources CONFIGURE_DEPENDS *.cpp files/*.cpp stepping/*.cpp)
add_library(sdastrip_models STATIC ${sources})
target_link_libraries(sdastrip_models PUBLIC sdastrip_sda)

# FFTW is under the GPL, so what needs it stays out of the plugin.
find_library(FFTW3_LIBRARY fftw3 REQUIRED)
file(GLOB analysis_sources CONFIGURE_DEPENDS analysis/*.cpp)
add_library(sdastrip_analysis STATIC ${analysis_sources})
target_link_libraries(sdastrip_analysis PUBLIC sdastrip_models "${FFTW3_LIBRARY}")
