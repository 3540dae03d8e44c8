add_unit_test(replayer_rules test_rules.c replayer)
add_system_tests()
