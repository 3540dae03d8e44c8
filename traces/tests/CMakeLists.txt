add_system_tests()
