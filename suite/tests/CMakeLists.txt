add_unit_test(suite_plan_test plan_test.c suite)
add_system_tests()
