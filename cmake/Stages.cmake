# A stage is one folder and one library. docs/architecture.md lists them.

# keep_own_system(LIST) drops the files that are for another operating system: *_posix.cpp or *_windows.cpp.
macro(keep_own_system files)
  if(WIN32)
    list(FILTER ${files} EXCLUDE REGEX "_posix\\.cpp$")
    # windows.h defines macros that other files of a batch must not see.
    foreach(file IN LISTS ${files})
      if(file MATCHES "_windows\\.cpp$")
        set_source_files_properties("${file}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
      endif()
    endforeach()
  else()
    list(FILTER ${files} EXCLUDE REGEX "_windows\\.cpp$")
  endif()
endmacro()

# add_kernels(TARGET FILE..) compiles the files once for each instruction set, into TARGET.
function(add_kernels target)
  set(sets Scalar Baseline)
  set(flags_Scalar -fno-tree-vectorize -DSDASTRIP_SCALAR_LANES)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND sets Avx2 Avx512)
    set(flags_Avx2 -mavx2 -mfma)
    # GCC 12 warns of its own intrinsics (its bug 105593). The other sets keep the warnings.
    set(flags_Avx512 -mavx512f -mfma -Wno-uninitialized
                     $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  endif()
  foreach(set IN LISTS sets)
    string(TOLOWER ${set} lower)
    add_library(${target}_${lower} OBJECT ${ARGN})
    sanitize_kernel(${target}_${lower})
    # Kernels must be inlined whole in any kind of build; see sda/numerics/lane_arithmetic.h.
    target_compile_options(${target}_${lower} PRIVATE -O2 ${flags_${set}})
    target_compile_definitions(${target}_${lower} PRIVATE SDASTRIP_INSTRUCTIONS=k${set}
                                                          SDASTRIP_LANES_NAMESPACE=${lower})
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_${lower}>)
  endforeach()
endfunction()

# check_layers(TARGET STAGES STAGE.. FILES FILE..) fails the build of TARGET if one of the files
# includes a header of the project that is neither among them nor in the door of one of the stages.
function(check_layers target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "STAGES;FILES")
  set(doors "")
  foreach(stage IN LISTS arg_STAGES)
    get_target_property(door sdastrip_${stage} SDASTRIP_DOORS)
    list(APPEND doors ${door})
  endforeach()
  list(REMOVE_DUPLICATES doors)
  set_target_properties(${target} PROPERTIES SDASTRIP_DOORS "${doors}")
  set(script "${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake")
  add_custom_command(OUTPUT ${target}.checked DEPENDS ${arg_FILES} "${script}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${arg_FILES}" "-DDOORS=${doors}"
            -P "${script}"
    COMMAND "${CMAKE_COMMAND}" -E touch ${target}.checked
    COMMENT "Checking what ${target} includes")
  target_sources(${target} PRIVATE ${target}.checked)
endfunction()

# add_stage(NAME FOLDER [USES STAGE..] [DOOR HEADER..] [EXCEPT FILE..]) makes the library
# sdastrip_NAME of the files in FOLDER. Later stages may include only the headers of its DOOR, or
# all of them if it names none. EXCEPT leaves files to other targets.
function(add_stage name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "USES;DOOR;EXCEPT")
  set(target sdastrip_${name})
  get_filename_component(folder "${folder}" ABSOLUTE)
  file(GLOB headers CONFIGURE_DEPENDS "${folder}/*.h")
  file(GLOB all_sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  file(GLOB kernels "${folder}/*_kernel.cpp")
  list(TRANSFORM arg_EXCEPT PREPEND "${folder}/")
  set(sources ${all_sources})
  list(REMOVE_ITEM sources ${kernels} ${arg_EXCEPT})
  keep_own_system(sources)
  add_library(${target} STATIC ${sources})
  if(kernels)
    add_kernels(${target} ${kernels})
  endif()
  foreach(stage IN LISTS arg_USES)
    target_link_libraries(${target} PUBLIC sdastrip_${stage})
  endforeach()
  check_layers(${target} STAGES ${arg_USES} FILES ${headers} ${all_sources})
  if(arg_DOOR)
    list(TRANSFORM arg_DOOR PREPEND "${folder}/" OUTPUT_VARIABLE headers)
  endif()
  set_property(TARGET ${target} APPEND PROPERTY SDASTRIP_DOORS ${headers})
endfunction()
