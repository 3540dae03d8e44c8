"""A test class that holds `check`, `diff` and `verify` to the same verdict."""
import json

from scenes import ReplayTest
from support import faulty


class VerdictTest(ReplayTest):
    def result(self, *arguments):
        done = self.replay_program(*arguments, "--json", status=None)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return json.loads(done.stdout)["results"][0]

    def record(self, trace, target="llvmpipe"):
        path = trace.save(self.tmp / "test.trace")
        self.replay_program("record", path, "--target", target)
        return path

    def results(self, path, target):
        return {"check": self.result("check", path, "--target", target),
                "verify": self.result("verify", path, "--target", target),
                "diff": self.result("diff", path, "--target", target, "--against", "llvmpipe")}

    def all_pass(self, trace, targets=("llvmpipe", "softpipe", "zink")):
        for target in targets:
            for command, result in self.results(self.record(trace, target), target).items():
                with self.subTest(target=target, command=command):
                    self.assertEqual(result["status"], "Pass", result["message"])

    def all_name(self, trace, faults):
        """`faults` gives for each fault the first wrong call, and words of the message."""
        path = self.record(trace)
        for fault, (call, words) in faults.items():
            for command, result in self.results(path, faulty(fault)).items():
                with self.subTest(fault=fault, command=command):
                    self.assertEqual(result["status"], "Fail", result["message"])
                    details = result["details"]
                    first = details["difference"] if command == "check" else details["findings"][0]
                    self.assertEqual(first["call"], call, result["message"])
                    self.assertIn(words, result["message"])
