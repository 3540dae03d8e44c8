# The scenes are built only for developers: ci/capture-traces turns them into captures/.
if(STENCILPROOF_TESTS)
  pkg_check_modules(SCENE REQUIRED IMPORTED_TARGET gl egl x11)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS scenes/*.c)
  add_executable(stencil-scene ${sources})
  target_link_libraries(stencil-scene PRIVATE PkgConfig::SCENE m)
  add_subdirectory(tests)
endif()
