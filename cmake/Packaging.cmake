# What is installed beside the programs, and the Debian package.
install(DIRECTORY examples DESTINATION share/sdastrip USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs DESTINATION share/doc/sdastrip PATTERN "*.1" EXCLUDE)
install(FILES README.md DESTINATION share/doc/sdastrip)
install(FILES docs/sdastrip.1 DESTINATION share/man/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "sdastrip maintainers")
set(CPACK_PACKAGE_DESCRIPTION "An ngspice code model that solves a multilayer coupled line from its
cross-section, and a command for crosstalk checks, design and export.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The library is opened at run time, where the scan of shared libraries does not see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libngspice0 (>= 39), ngspice (>= 39)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
