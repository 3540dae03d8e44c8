add_system_tests()

# Built here as well, so that the compiler's warnings and the linters see it.
add_executable(consumer EXCLUDE_FROM_ALL consumer/consumer.c)
target_link_libraries(consumer PRIVATE stencilproof::stencilref)
