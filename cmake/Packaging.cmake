# What is installed beside the programs, and the Debian package.
install(DIRECTORY examples DESTINATION share/sdastrip USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs DESTINATION share/doc/sdastrip PATTERN "*.1" EXCLUDE)
install(FILES README.md DESTINATION share/doc/sdastrip)
install(FILES docs/sdastrip.1 DESTINATION share/man/man1)

if(WIN32)
  set(CPACK_GENERATOR ZIP)
else()
  set(CPACK_GENERATOR DEB)
endif()
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "sdastrip maintainers")
set(CPACK_PACKAGE_DESCRIPTION "An ngspice code model that solves a multilayer coupled line from its
cross-section, and a command for crosstalk checks, design and export.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
# The library is opened at run time, where the scan of shared libraries does not see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libngspice0 (>= 39), ngspice (>= 39)")
if(CMAKE_CROSSCOMPILING)
  # That scan knows only this machine's libraries. These are Debian 12's.
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
         ", libc6 (>= 2.36), libfftw3-double3 (>= 3.3.10), libgcc-s1 (>= 4.5), libstdc++6 (>= 12)")
else()
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
