# The same driver with faults that depend on the bit depth. The linker puts them between the driver
# and the model, so the installed library holds no trace of them.
add_library(reference_faults OBJECT faults.c)
target_link_libraries(reference_faults PUBLIC stencilref)
add_library(stencilref-gl-faulty MODULE inject.c)
target_link_libraries(stencilref-gl-faulty PRIVATE reference_driver reference_faults)
target_link_options(stencilref-gl-faulty PRIVATE
                    LINKER:--wrap=sref_span16,--wrap=sref_clear,--wrap=sref_get)
add_executable(list-reference-faults list.c)
target_link_libraries(list-reference-faults PRIVATE reference_faults)

add_system_tests()
