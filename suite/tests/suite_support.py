"""What the suite's system tests share."""
import json

from support import BUILD, ProgramTest

SAMPLE = r"sweep\.sample$"
ONE_MASK = r"one_sided\.mask_5a_a5"


class SuiteTest(ProgramTest):
    program = BUILD / "bin" / "stencil-suite"

    def suite(self, *args, **options):
        return self.run_program("stencil-suite", *args, **options)

    def results(self, target, pattern, *args, status=0):
        """The JSON of a run of the cases that match. It reduces failures only for --out."""
        if "--out" not in args and "--reduce-time" not in args:
            args = (*args, "--reduce-time", 0)
        done = self.suite("run", "--target", target, "--filter", pattern, "--jobs", 1, "--json",
                          *args, status=status)
        return json.loads(done.stdout)

    @staticmethod
    def statuses(report):
        return {result["name"].removeprefix("stencil."): result["status"]
                for result in report["results"]}

    @staticmethod
    def figures(report):
        """The first value under each label."""
        pairs = reversed(report["summary"]["figures"])
        return {figure["label"].strip(): figure["value"] for figure in pairs}
