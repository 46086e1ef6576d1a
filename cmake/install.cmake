include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/saturation)
install(TARGETS saturation EXPORT targets)
install(FILES ${PUBLIC_FILES} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/saturation)
install(EXPORT targets NAMESPACE saturation:: FILE saturation-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(saturation-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/saturation-config.cmake ${PROJECT_BINARY_DIR}/saturation-config-version.cmake
        DESTINATION ${package_folder})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
if(NOT SATURATION_PLUGIN)
  return()
endif()

# Without a prefix of the user's, or under Singular's own, the two files go where Singular looks by default.
execute_process(COMMAND sh ${PROJECT_SOURCE_DIR}/scripts/singular-folders ${SINGULAR_PREFIX}
                OUTPUT_VARIABLE singular_folders OUTPUT_STRIP_TRAILING_WHITESPACE)
string(REPLACE "\n" ";" singular_folders "${singular_folders}")
if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)
  set(SATURATION_DEFAULT_PREFIX ${CMAKE_INSTALL_PREFIX} CACHE INTERNAL "")
endif()
configure_file(cmake/install-singular.cmake.in install-singular.cmake @ONLY)
install(CODE "set(module \"$<TARGET_FILE:saturation_kernel>\")")
install(SCRIPT ${PROJECT_BINARY_DIR}/install-singular.cmake)

# The module fits one release of Singular only, so the package asks for exactly that.
find_program(DPKG_QUERY dpkg-query)
if(DPKG_QUERY)
  execute_process(COMMAND ${DPKG_QUERY} --show "--showformat=\${source:Upstream-Version}" libsingular4-dev
                  OUTPUT_VARIABLE release ERROR_QUIET)
  execute_process(COMMAND ${DPKG_QUERY} --show "--showformat=\${Version}" libsingular4-dev
                  OUTPUT_VARIABLE full_version ERROR_QUIET)
  string(REGEX MATCH "^[0-9]+:" epoch "${full_version}")
  # The release may hold a hyphen, so each bound needs a Debian revision of its own.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "singular (>= ${epoch}${release}-0~), singular (<< ${epoch}${release}.0-0), singular-doc")
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The saturation developers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgmp-dev, pkgconf")
set(CPACK_STRIP_FILES ON)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
include(CPack)
