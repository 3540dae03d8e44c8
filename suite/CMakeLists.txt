set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(registry ${PROJECT_SOURCE_DIR}/common/target/generate)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${generated}/thunks.inc ${generated}/prototypes.inc
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${registry}
          ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/calls/generate.py ${GL_XML} ${generated}
  DEPENDS calls/generate.py ${registry}/registry.py ${GL_XML})

# Each cases/.../NAME.c defines the table NAME_cases. The cases run in the order of their paths.
file(GLOB_RECURSE case_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cases/*.c)
# Their tables leave out the members that are optional.
set_source_files_properties(${case_files} PROPERTIES COMPILE_OPTIONS -Wno-missing-field-initializers)
list(FILTER case_files EXCLUDE REGEX "/support/|^cases/all\\.c$")
list(TRANSFORM case_files REPLACE ".*/(.*)\\.c$" "\\1_cases" OUTPUT_VARIABLE tables)
list(JOIN tables "[], " declarations)
list(JOIN tables ", " names)
file(CONFIGURE OUTPUT ${generated}/case_tables.inc CONTENT
     "extern const struct test_case ${declarations}[];
      static const struct test_case *const case_tables[] = {${names}};\n")

# Appends a file's text to the variable `strings`, as a C string.
function(embed name path)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  set(strings "${strings}static const char ${name}[] = {${bytes} 0};\n" PARENT_SCOPE)
endfunction()

# The fixed parts of a reproducer.
set(strings "")
foreach(name checksum common contexts egl egl_actions glx image main osmesa verdict)
  embed(${name}_template ${CMAKE_CURRENT_SOURCE_DIR}/parent/reproducer/templates/${name}.c.in)
endforeach()
file(CONFIGURE OUTPUT ${generated}/templates.inc CONTENT "${strings}")

set(strings "")
embed(known_bugs_table ${PROJECT_SOURCE_DIR}/ci/known-failures/findings.tsv)
file(CONFIGURE OUTPUT ${generated}/known_bugs.inc CONTENT "${strings}")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^main\\.c$|^tests/")
add_library(suite STATIC ${sources} ${generated}/thunks.inc ${generated}/prototypes.inc)
target_include_directories(suite PUBLIC .)
target_include_directories(suite SYSTEM PRIVATE ${generated})
target_link_libraries(suite PUBLIC common stencilref)
# Thousands of tiny functions, which gain nothing from a slow compile.
set_source_files_properties(calls/calls.c PROPERTIES COMPILE_OPTIONS "-O0;-g0")
set_source_files_properties(sweep/tile_row.c PROPERTIES COMPILE_OPTIONS -O3)

add_executable(stencil-suite main.c)
target_link_libraries(stencil-suite PRIVATE suite)
install(TARGETS stencil-suite)

if(STENCILPROOF_TESTS)
  add_subdirectory(tests)
endif()
