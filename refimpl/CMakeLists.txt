add_library(stencilref STATIC model/fragment.c model/names.c model/span.c model/state.c)
add_library(stencilproof::stencilref ALIAS stencilref)
target_include_directories(stencilref PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # The span loops rely on the vectoriser, whatever the build type.
  set_source_files_properties(model/span.c PROPERTIES COMPILE_OPTIONS -O3)
endif()

if(NOT STENCILPROOF_TOOLS)
  return()
endif()

add_library(ref_commands STATIC cli/command.c cli/eval.c cli/generate.c cli/slice.c cli/table.c
                                cli/values.c tables/table_file.c)
target_include_directories(ref_commands PUBLIC cli tables)
target_link_libraries(ref_commands PUBLIC stencilref ZLIB::ZLIB)
add_executable(stencil-ref cli/main.c)
target_link_libraries(stencil-ref PRIVATE ref_commands)

add_subdirectory(driver)

add_executable(bench-model bench/bench_model.c)
target_link_libraries(bench-model PRIVATE stencilref)

if(STENCILPROOF_TESTS)
  add_subdirectory(tests)
endif()
