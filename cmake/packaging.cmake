# Installation, find_package(mutilde), and the Debian package.
include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mutilde)

install(TARGETS mutilde EXPORT mutilde-targets)
install(DIRECTORY api/include/ TYPE INCLUDE)
install(EXPORT mutilde-targets NAMESPACE mutilde:: DESTINATION ${config_folder})
write_basic_package_version_file(mutilde-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/mutilde-config.cmake ${PROJECT_BINARY_DIR}/mutilde-config-version.cmake
        DESTINATION ${config_folder})

if(MUTILDE_PROGRAM)
  install(TARGETS mutilde_program)
  install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/mutilde)
  install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(FILES ${PROJECT_BINARY_DIR}/mutilde.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/mutilde.bash RENAME mutilde
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "mutilde maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libutf8proc-dev)  # The static library is linked with it.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
include(CPack)
