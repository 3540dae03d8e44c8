# These programs are built only for developers: ci/capture-traces turns them into captures.
if(STENCILPROOF_TESTS)
  pkg_check_modules(SCENE REQUIRED IMPORTED_TARGET gl egl x11)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS scenes/*.c)
  add_executable(stencil-scene ${sources})
  target_link_libraries(stencil-scene PRIVATE PkgConfig::SCENE m)

  # ci/capture-traces builds the Windows version, which has wgl/ in place of linux/.
  file(GLOB sources CONFIGURE_DEPENDS readback/programs/support/*.c readback/programs/portable/*.c
       readback/programs/linux/*.c)
  add_executable(stencil-readback ${sources})
  target_link_libraries(stencil-readback PRIVATE PkgConfig::SCENE Threads::Threads ${CMAKE_DL_LIBS})
  add_subdirectory(tests)
endif()
