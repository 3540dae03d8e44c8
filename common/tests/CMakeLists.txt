if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/faults/CMakeLists.txt)
  add_subdirectory(faults)
endif()
add_system_tests()
