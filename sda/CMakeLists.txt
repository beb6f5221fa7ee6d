add_stage(base base)
add_stage(numerics numerics USES base)
add_stage(geometry geometry USES numerics)
add_stage(spectral spectral USES geometry DOOR thin_solver.h modes.h panel_solver.h)
add_stage(thick thick USES spectral DOOR thick_metal.h potential_map.h)
add_stage(solver . USES thick)
target_link_libraries(sdastrip_base PUBLIC Threads::Threads)
if(MINGW)
  # See base/system_windows.cpp.
  target_link_options(sdastrip_base INTERFACE "LINKER:--wrap=mbrtowc,--undefined=__wrap_mbrtowc")
endif()

# Beyond this folder the two methods are hidden behind line_solver.h.
get_target_property(doors sdastrip_geometry SDASTRIP_DOORS)
set_target_properties(sdastrip_solver PROPERTIES SDASTRIP_DOORS
                      "${doors};${CMAKE_CURRENT_SOURCE_DIR}/line_solver.h")

# These are slow to compile, and share few headers with the rest.
set_source_files_properties(base/format.cpp numerics/eigensystems.cpp numerics/matrix.cpp
                            numerics/least_squares.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
