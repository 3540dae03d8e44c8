add_library(stencilref STATIC model/fragment.c model/names.c model/span.c model/state.c)
add_library(stencilproof::stencilref ALIAS stencilref)
target_include_directories(stencilref PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # The span loops rely on the vectoriser, whatever the build type.
  set_source_files_properties(model/span.c PROPERTIES COMPILE_OPTIONS -O3)
endif()
