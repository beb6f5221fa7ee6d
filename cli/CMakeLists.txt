find_path(CLI11_INCLUDE_DIR CLI/App.hpp REQUIRED)
find_path(NGSPICE_INCLUDE_DIR ngspice/sharedspice.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
set(all_sources ${sources})
keep_own_system(sources)
add_library(sdastrip_cli STATIC ${sources})
target_include_directories(sdastrip_cli SYSTEM PUBLIC "${NGSPICE_INCLUDE_DIR}")
target_link_libraries(sdastrip_cli PUBLIC sdastrip_board $<IF:$<BOOL:${WIN32}>,sdastrip_fourier_eigen,sdastrip_fourier_fftw> ${CMAKE_DL_LIBS})
check_layers(sdastrip_cli STAGES board FILES ${all_sources} "${CMAKE_CURRENT_SOURCE_DIR}/main.cpp")

add_executable(sdastrip main.cpp)
target_include_directories(sdastrip SYSTEM PRIVATE "${CLI11_INCLUDE_DIR}")
target_link_libraries(sdastrip PRIVATE sdastrip_cli)
target_link_options(sdastrip PRIVATE "LINKER:--gc-sections")
target_compile_definitions(sdastrip PRIVATE SDASTRIP_VERSION="${PROJECT_VERSION}")
set_target_properties(sdastrip PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
add_dependencies(sdastrip sdastrip_plugin)
install(TARGETS sdastrip RUNTIME DESTINATION bin)

# None of this code is hot, and a first build should be quick.
target_compile_options(sdastrip_cli PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(sdastrip PRIVATE $<$<CONFIG:Release>:-O0>)
