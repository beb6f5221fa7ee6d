add_stage(table table USES solver DOOR line_table.h causal_impedance.h matrix_line.h network.h ladder.h)
add_stage(fit fit USES table DOOR passive_fit.h channel_model.h)
add_stage(line . USES fit DOOR line_spec.h line_source.h)
add_stage(stepping stepping USES fit DOOR line_stepper.h signal_watch.h inversion.h)
add_stage(formats formats USES fit)
add_stage(card card USES line formats DOOR card.h card_text.h card_json.h stack_up.h
                                           usual_stack_ups.h)
add_stage(analysis analysis USES line formats EXCEPT fourier_eigen.cpp fourier_fftw.cpp)
add_stage(board board USES card analysis)
# Boost.Geometry is slow to compile.
set_source_files_properties(board/box_index.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# A client of the analyses links one of these after them. FFTW is the faster on long records, but
# it is under the GPL, so only the command has it, and not on Windows, where it would be a DLL.
if(NOT WIN32)
  find_library(FFTW3_LIBRARY fftw3 REQUIRED)
  add_library(sdastrip_fourier_fftw STATIC analysis/fourier_fftw.cpp)
  target_link_libraries(sdastrip_fourier_fftw PRIVATE "${FFTW3_LIBRARY}")
endif()
add_library(sdastrip_fourier_eigen STATIC analysis/fourier_eigen.cpp)

sanitize_as_core(sdastrip_formats)
sanitize_as_core(sdastrip_card)
