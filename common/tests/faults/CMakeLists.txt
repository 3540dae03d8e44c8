# The fault-injection layer. It is built only with the tests, and never installed.

set(generators ${PROJECT_SOURCE_DIR}/common/target/generate)
add_custom_command(
  OUTPUT every_call.inc
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${generators} ${Python3_EXECUTABLE} -B
          ${CMAKE_CURRENT_SOURCE_DIR}/layer/every_call.py ${GL_XML} every_call.inc
  DEPENDS layer/every_call.py ${generators}/registry.py ${GL_XML})
# Thousands of small functions, which take long to optimise.
set_source_files_properties(layer/every_call.c PROPERTIES COMPILE_OPTIONS "-O0;-g0")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS kinds/*.c layer/*.c)
add_library(fault_layer OBJECT table.c edits.c images.c ${sources} every_call.inc)
target_include_directories(fault_layer PUBLIC .)
target_include_directories(fault_layer SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(fault_layer PUBLIC common stencilref Threads::Threads)

add_library(stencilfaults MODULE $<TARGET_OBJECTS:fault_layer>)
set_target_properties(fault_layer PROPERTIES C_VISIBILITY_PRESET hidden)
target_link_libraries(stencilfaults PRIVATE common stencilref Threads::Threads
                      -Wl,--push-state,--no-as-needed -l:libEGL.so.1 -Wl,--pop-state)
target_link_options(stencilfaults PRIVATE -Wl,--exclude-libs,ALL -Wl,-Bsymbolic -Wl,-z,nodelete)

add_executable(list-faults list.c)
target_link_libraries(list-faults PRIVATE fault_layer)

add_system_tests()
