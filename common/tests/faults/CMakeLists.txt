# The fault-injection layer. It is built only with the tests, and never installed.

file(GLOB kinds CONFIGURE_DEPENDS kinds/*.c)
add_library(fault_table OBJECT table.c edits.c ${kinds})
target_include_directories(fault_table PUBLIC .)
target_link_libraries(fault_table PUBLIC common stencilref)

file(GLOB layer CONFIGURE_DEPENDS layer/*.c)
add_library(stencilfaults MODULE ${layer})
set_target_properties(stencilfaults fault_table PROPERTIES C_VISIBILITY_PRESET hidden)
target_link_libraries(stencilfaults PRIVATE fault_table Threads::Threads
                      -Wl,--push-state,--no-as-needed -l:libEGL.so.1 -Wl,--pop-state)
target_link_options(stencilfaults PRIVATE -Wl,--exclude-libs,ALL -Wl,-Bsymbolic -Wl,-z,nodelete)

add_executable(list-faults list.c)
target_link_libraries(list-faults PRIVATE fault_table)

add_system_tests()
