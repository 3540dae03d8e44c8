add_subdirectory(faults)
add_system_tests()

foreach(subject ledger pattern report text)
  add_unit_test(common_${subject} test_${subject}.c common)
endforeach()
foreach(subject expectations options results)
  add_fuzzer(fuzz_${subject} fuzz_${subject}.c corpus/${subject} common)
endforeach()

foreach(program probe_target toy_runner)
  add_executable(${program} ${program}.c)
  target_link_libraries(${program} PRIVATE common)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endforeach()

add_library(plain_egl MODULE plain_egl.c)
target_link_libraries(plain_egl PRIVATE ${CMAKE_DL_LIBS}
                      -Wl,--push-state,--no-as-needed -l:libEGL.so.1 -Wl,--pop-state)
