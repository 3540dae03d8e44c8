# What `cmake --install` and `cpack` deliver. Everything is found relative to the prefix, so an
# installed tree can be moved.

include(CMakePackageConfigHelpers)
set(packaging ${PROJECT_SOURCE_DIR}/ci/packaging)
set(staging ${PROJECT_BINARY_DIR}/packaging)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/stencilproof)
install(TARGETS stencilref EXPORT stencilproof)
install(FILES refimpl/include/stencilref.h TYPE INCLUDE)
install(EXPORT stencilproof NAMESPACE stencilproof:: FILE stencilproofConfig.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(${staging}/stencilproofConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${staging}/stencilproofConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH headers_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${packaging}/stencilref.pc.in ${staging}/stencilref.pc @ONLY)
install(FILES ${staging}/stencilref.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(NOT STENCILPROOF_TOOLS)
  return()
endif()

# The programs look for it here, whatever the system's own library folder is.
install(TARGETS stencilref-gl LIBRARY DESTINATION lib/stencilproof)
# `check` looks for a recording beside its capture.
install(DIRECTORY traces/captures/ traces/recordings/
        DESTINATION ${CMAKE_INSTALL_DATADIR}/stencilproof/traces)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC PATTERN man EXCLUDE)

install(TARGETS stencil-ref)
foreach(program stencil-ref stencil-suite stencil-replay)
  install(FILES ${packaging}/completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

  # A man page takes its options from the program's --help, so the program has to run here.
  if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    set(prose ${PROJECT_SOURCE_DIR}/docs/man/${program}.1.in)
    add_custom_command(
      OUTPUT ${staging}/${program}.1
      COMMAND Python3::Interpreter -B ${packaging}/man_page.py ${prose} ${staging}/${program}.1
              ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${program}>
      DEPENDS ${program} ${prose} ${packaging}/man_page.py
              ${PROJECT_SOURCE_DIR}/docs/man/targets.in
      VERBATIM)
    add_custom_target(${program}-man ALL DEPENDS ${staging}/${program}.1)
    install(FILES ${staging}/${program}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The stencilproof developers")
set(CPACK_PACKAGE_DESCRIPTION
    "Checks any OpenGL driver's stencil logic against a reference model, and replays
apitrace captures to name the first call that leaves the stencil buffer wrong.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded at run time, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libegl1)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libgl1-mesa-dri)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "apitrace, libgl1, libosmesa6, mesa-vulkan-drivers")
include(CPack)
