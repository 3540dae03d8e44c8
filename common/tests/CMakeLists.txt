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

foreach(library plain_egl stand_in_egl)
  add_library(${library} MODULE ${library}.c)
  target_link_libraries(${library} PRIVATE ${CMAKE_DL_LIBS}
                        -Wl,--push-state,--no-as-needed -l:libEGL.so.1 -Wl,--pop-state)
endforeach()
