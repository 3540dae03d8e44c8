"""Runs one unittest module for CTest. Usage: run_module.py MODULE

The exit status is 0 if a test passed and none failed, 77 if every test was skipped, and otherwise
1. unittest's own does not tell a skip from a pass, nor either from a module with no tests.
"""
import os
import sys
import unittest

SKIPPED = 77


class CountingResult(unittest.TextTestResult):
    passes = 0

    def addSuccess(self, test):
        super().addSuccess(test)
        self.passes += 1


def main():
    sys.path.insert(0, os.getcwd())
    tests = unittest.defaultTestLoader.loadTestsFromName(sys.argv[1])
    result = unittest.TextTestRunner(verbosity=2, resultclass=CountingResult).run(tests)
    if not result.wasSuccessful():
        return 1
    if not result.passes and not result.skipped:
        print(f"{sys.argv[1]} has run no test", file=sys.stderr)
        return 1
    return 0 if result.passes else SKIPPED


if __name__ == "__main__":
    sys.exit(main())
