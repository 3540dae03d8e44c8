pkg_check_modules(DECOMPRESSORS REQUIRED IMPORTED_TARGET libbrotlidec libzstd>=1.4)
find_library(SNAPPY_LIBRARY snappy REQUIRED DOC "snappy (Debian: libsnappy-dev)")

set(tables ${PROJECT_BINARY_DIR}/generated/replay_tables.c)
add_custom_command(
  OUTPUT ${tables}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/calls/generate/tables.py
          ${GL_XML} ${tables}
  DEPENDS calls/generate/tables.py calls/generate/facts.py
          ${PROJECT_SOURCE_DIR}/common/target/generate/registry.py ${GL_XML})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^main\\.c$|(^|/)tests/")
add_library(replayer STATIC ${sources} ${tables})
target_include_directories(replayer PUBLIC .)
target_link_libraries(replayer PUBLIC common stencilref PkgConfig::DECOMPRESSORS ${SNAPPY_LIBRARY}
                                      Threads::Threads)

add_executable(stencil-replay main.c)
target_link_libraries(stencil-replay PRIVATE replayer)
install(TARGETS stencil-replay)

if(STENCILPROOF_TESTS)
  add_subdirectory(tests)
  add_subdirectory(verify/tests)
endif()
