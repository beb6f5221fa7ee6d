add_stage(host host USES base DOOR device.h registration.h)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(sdastrip_plugin MODULE ${sources})
target_link_libraries(sdastrip_plugin PRIVATE sdastrip_host sdastrip_card sdastrip_stepping)
check_layers(sdastrip_plugin STAGES host card stepping FILES ${sources})
target_link_options(sdastrip_plugin PRIVATE "LINKER:--gc-sections"
                    "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
set_target_properties(sdastrip_plugin PROPERTIES OUTPUT_NAME sdastrip PREFIX "" SUFFIX .cm
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${SDASTRIP_PLUGIN_DIR}")
install(TARGETS sdastrip_plugin LIBRARY DESTINATION "${SDASTRIP_PLUGIN_DIR}")
