# The three kinds of test, each under a CTest label: unit, system and fuzz.

pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
add_library(check_main OBJECT ${PROJECT_SOURCE_DIR}/ci/testing/check_main.c)
target_include_directories(check_main PUBLIC ${PROJECT_SOURCE_DIR}/ci/testing)
target_link_libraries(check_main PUBLIC PkgConfig::CHECK)
add_library(fuzz_main OBJECT ${PROJECT_SOURCE_DIR}/ci/testing/fuzz_main.c)
add_custom_target(unit-tests)
add_custom_target(fuzzers)

# add_unit_test(NAME SOURCE LIBRARY...): a Check program that needs no real driver. SOURCE defines
# test_suite(), and finds its data below the macro TEST_SOURCE_DIR.
function(add_unit_test name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE check_main ${ARGN})
  target_compile_definitions(${name} PRIVATE TEST_SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_dependencies(unit-tests ${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT CK_DEFAULT_TIMEOUT=300)
endfunction()

# add_system_tests(): every test_*.py of this folder, a unittest module that drives the programs.
function(add_system_tests)
  file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  string(REGEX REPLACE "/.*" "" part ${folder})
  set(environment STENCILPROOF_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1
                  PYTHONPATH=${PROJECT_SOURCE_DIR}/ci/testing)
  foreach(script IN LISTS scripts)
    get_filename_component(module ${script} NAME_WE)
    add_test(NAME ${part}.${module}
             COMMAND ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/ci/testing/run_module.py ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${part}.${module} PROPERTIES
                         LABELS system TIMEOUT 900 ENVIRONMENT "${environment}"
                         SKIP_RETURN_CODE 77)
  endforeach()
endfunction()

# add_fuzzer(NAME SOURCE CORPUS LIBRARY...): SOURCE defines LLVMFuzzerTestOneInput(). Without
# STENCILPROOF_FUZZ it is a unit test that runs each file of the folder CORPUS once.
function(add_fuzzer name source corpus)
  add_executable(${name} ${source})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/ci/testing)
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)
  get_filename_component(corpus ${corpus} ABSOLUTE)
  if(STENCILPROOF_FUZZ)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    file(WRITE ${PROJECT_BINARY_DIR}/fuzz/${name}.seeds "${corpus}\n")
    add_dependencies(fuzzers ${name})
  else()
    target_link_libraries(${name} PRIVATE fuzz_main)
    add_dependencies(unit-tests ${name})
    add_test(NAME ${name} COMMAND ${name} ${corpus})
    set_tests_properties(${name} PROPERTIES LABELS "unit;fuzz")
  endif()
endfunction()
