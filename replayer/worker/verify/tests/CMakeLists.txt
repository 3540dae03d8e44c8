add_unit_test(replayer_judge test_judge.c replayer)
add_system_tests()
