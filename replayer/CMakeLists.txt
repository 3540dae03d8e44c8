pkg_check_modules(DECOMPRESSORS REQUIRED IMPORTED_TARGET libbrotlidec libzstd>=1.4)
find_library(SNAPPY_LIBRARY snappy REQUIRED DOC "snappy (Debian: libsnappy-dev)")

set(tables ${PROJECT_BINARY_DIR}/generated/replay_tables.c)
add_custom_command(
  OUTPUT ${tables}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/functions/generate/tables.py
          ${GL_XML} ${tables}
  DEPENDS functions/generate/tables.py functions/generate/facts.py
          ${PROJECT_SOURCE_DIR}/common/target/generate/registry.py ${GL_XML})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^main\\.c$|(^|/)tests/")

set(stubs ${PROJECT_BINARY_DIR}/generated/stubs.inc)
file(GLOB callers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/common/target/painter*.c
     ${PROJECT_SOURCE_DIR}/common/target/stencil_*.c)
add_custom_command(
  OUTPUT ${stubs}
  COMMAND Python3::Interpreter -B worker/replay/generate/stubs.py ${GL_XML} ${stubs} ${sources}
          ${callers}
  DEPENDS worker/replay/generate/stubs.py ${GL_XML} ${sources} ${callers}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)

add_library(replayer STATIC ${sources} ${tables} ${stubs})
target_include_directories(replayer PUBLIC .)
target_link_libraries(replayer PUBLIC common stencilref PkgConfig::DECOMPRESSORS ${SNAPPY_LIBRARY}
                                      Threads::Threads)

add_executable(stencil-replay main.c)
target_link_libraries(stencil-replay PRIVATE replayer)
install(TARGETS stencil-replay)

if(STENCILPROOF_TESTS)
  add_subdirectory(tests)
  add_subdirectory(worker/verify/tests)
endif()
