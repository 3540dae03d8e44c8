cmake_minimum_required(VERSION 3.21)
project(stencilproof VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "OpenGL stencil conformance suite and trace replayer")

# A project that embeds this one (FetchContent, add_subdirectory) gets libstencilref alone, which
# needs nothing but a C compiler.
option(STENCILPROOF_TOOLS "Build the programs and the reference driver" ${PROJECT_IS_TOP_LEVEL})
option(STENCILPROOF_TESTS "Build the tests (needs Check)" OFF)
option(STENCILPROOF_WERROR "Treat warnings as errors" OFF)
option(STENCILPROOF_SANITIZE "Build with ASan and UBSan" OFF)
option(STENCILPROOF_FUZZ "Link the fuzz targets with libFuzzer (needs clang)" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include(GNUInstallDirs)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  include(ci/cmake/Warnings.cmake)
endif()

if(STENCILPROOF_TOOLS)
  # POSIX and the BSD additions, with vasprintf(). What needs more belongs in common/os.
  add_compile_definitions(_DEFAULT_SOURCE _XOPEN_SOURCE=700 __STDC_WANT_LIB_EXT2__=1
                          _FILE_OFFSET_BITS=64 STENCILPROOF_VERSION="${PROJECT_VERSION}")
  find_package(PkgConfig REQUIRED)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  find_package(Threads REQUIRED)
  find_package(ZLIB REQUIRED)
  find_file(GL_XML gl.xml PATHS /usr/share/khronos-api /usr/local/share/khronos-api REQUIRED
            DOC "Khronos' gl.xml (Debian: khronos-api)")
endif()

if(STENCILPROOF_TESTS)
  enable_testing()
  include(ci/cmake/Testing.cmake)
endif()

add_subdirectory(refimpl)
if(STENCILPROOF_TOOLS)
  add_subdirectory(common)
  add_subdirectory(suite)
  add_subdirectory(replayer)
  add_subdirectory(traces)
endif()
if(STENCILPROOF_TESTS)
  add_subdirectory(ci/tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(ci/cmake/Install.cmake)
endif()
