/* The entry point that every Check program shares. */
#ifndef CHECK_MAIN_H
#define CHECK_MAIN_H

#include <check.h>

/* Defined by each test file. The runner owns the result. */
Suite *test_suite(void);

#endif
