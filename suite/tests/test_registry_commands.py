"""Every command in gl.xml has a case that calls it between two draws, or a reason why not."""
import re
import unittest

from registry_support import (RegistryTest, case_names, cases_matching, in_scope, is_offered,
                              read_table, registry)
from suite_support import SuiteTest
from support import faulty


def root_of(command):
    """The function that gl.xml's aliases lead to."""
    alias = registry().commands[command].alias
    return root_of(alias) if alias else command


def name_in_cases(command):
    """glTexImage2DEXT is tex_image_2d_ext."""
    words = re.findall(r"[123]D|(?:EXT|ARB|OES|NV|IBM|ANGLE)$|[A-Z](?:[a-z]|\d(?!D))*", command)
    return "_".join(words).lower()


def families():
    """For each function in scope, the versions and extensions that have it or an alias."""
    found = {}
    for command, providers in in_scope("command").items():
        found.setdefault(root_of(command), set()).update(providers)
    return found


def cases_by_name():
    """For each function, the cases after.NAME... and after.GROUP.NAME... that are named for it."""
    functions = {name_in_cases(command): root_of(command) for command in in_scope("command")}
    found = {}
    for case in case_names():
        family, *parts = case.split(".")
        named = [functions[part] for part in parts[:2] if part in functions]
        if family == "after" and named:
            found.setdefault(named[-1], []).append(case)
    return found


def claimed_cases(rows):
    """The cases of each function that has any. `rows` are those of the other functions."""
    claimed = cases_by_name()
    for function, row in rows.items():
        if row.cases:
            claimed[function] = [case for each in row.cases for case in cases_matching(each)]
    return claimed


def any_of(cases):
    return rf"^stencil\.({'|'.join(map(re.escape, cases))})$"


class Commands(RegistryTest, SuiteTest):
    def rows(self):
        return self.check_table(families().keys() - cases_by_name().keys(), read_table("commands"))

    def test_only_what_no_driver_offers_is_left_uncovered_for_that_reason(self):
        providers = families()
        for function, row in self.rows().items():
            if "no driver here offers" in row.answer:
                self.assertFalse(any(map(is_offered, providers[function])), function)

    def calls_after_draws(self, preset, cases):
        """Runs the cases. Returns the functions that follow a draw, and the cases that skip."""
        log = self.tmp / f"{preset}.log"
        target = f"{faulty('log-calls-after-draws', preset)},env:STENCIL_FAULT_LOG={log}"
        names = sorted(cases)
        filters = [word for start in range(0, len(names), 16)
                   for word in ("--filter", any_of(names[start:start + 16]))]
        report = self.results(target, *filters[1:], status=None)
        statuses = self.statuses(report)
        self.assertEqual(statuses.keys(), cases)
        self.assertLessEqual(set(statuses.values()), {"Pass", "Fail", "Skip"})
        names = [line.split("\t")[2] for line in log.read_text().splitlines()]
        return ({root_of(name) for name in names if name.startswith("gl")},
                {case for case, status in statuses.items() if status == "Skip"})

    def test_the_first_case_of_each_function_calls_it_after_a_draw(self):
        first = {function: cases[0] for function, cases in claimed_cases(self.rows()).items()}
        called, skipped = self.calls_after_draws("softpipe", set(first.values()))
        more, skipped = self.calls_after_draws("llvmpipe", skipped)
        self.assertEqual({function for function, case in first.items() if case not in skipped}
                         - called - more, set())
        # The rest need ANGLE or SwiftShader.
        self.assertLessEqual(len(skipped), 8, sorted(skipped))


class Faults(SuiteTest):
    def test_each_kind_is_found_by_its_case(self):
        cases = {"call-leaves-test-off": "after.compute.dispatch_compute",
                 "call-obeys-stencil-test": "after.mipmap.generate_mipmap",
                 "ati-repeat-overlooks-front-func": "repeat.func_ati"}
        report = self.results(faulty("+".join(cases), "softpipe"),
                              any_of([*cases.values(), "after.wait.flush"]), status=1)
        self.assertEqual(self.statuses(report),
                         {**dict.fromkeys(cases.values(), "Fail"), "after.wait.flush": "Pass"})

    def test_a_failure_among_many_tiles_names_the_call(self):
        target = faulty("call-overtakes-vertices", "softpipe")
        report = self.results(f"{target},env:STENCIL_FAULT_FUNCTION=glStencilMaskSeparate",
                              r"^stencil\.vertices\.begin_end\.direct$", status=1)
        self.assertIn("followed at once by glStencilMaskSeparate(GL_FRONT, ",
                      report["results"][0]["message"])


if __name__ == "__main__":
    unittest.main()
