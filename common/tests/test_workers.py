"""Whatever a task does to its worker, the run goes on and the results stay whole."""
import json
import os
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

from toy import TOY, ToyTest


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    raise AssertionError("the condition never held")


class Workers(ToyTest):
    def strays(self):
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            try:
                if os.readlink(process / "cwd") == str(self.tmp.resolve()):
                    found.append(process)
            except OSError:
                pass
        return found

    def test_each_way_to_go_wrong_is_a_named_result(self):
        done = self.toy("crash", "exit", "hang", "flood-forever", "forget", "orphan-crash", "pass",
                        "x-gl-hang", "x-endless-calls", "--timeout", 2, "-j9", "--json", status=1)
        self.assertEqual(self.statuses(), {
            "crash": "Crash", "exit": "Crash", "hang": "Timeout", "flood-forever": "Timeout",
            "forget": "Missing", "orphan-crash": "Crash", "pass": "Pass", "x-gl-hang": "Timeout",
            "x-endless-calls": "Timeout"})
        messages = {each["name"]: each["message"] for each in json.loads(done.stdout)["results"]}
        self.assertIn("last words", messages["crash"])
        self.assertIn("no progress for 2 s (", messages["hang"])
        self.assertIn("no progress for 2 s in glClear (", messages["x-gl-hang"])
        self.assertRegex(messages["x-endless-calls"], "did not end within 2 s.* glFlush")

    def test_a_crash_names_the_gl_call_of_its_own_task(self):
        done = self.toy("a-gl-pass", "b-crash", "c-gl-crash", "d-gl-returned-exit", "-j1", "--json",
                        status=1)
        lines = [each["message"].splitlines()[0] for each in json.loads(done.stdout)["results"]]
        self.assertNotIn("glClear", lines[1])
        self.assertRegex(lines[2], " in glClear$")
        self.assertRegex(lines[3], "status 0 after glClear had returned$")

    def test_a_flood_never_reaches_our_output(self):
        done = self.toy("flood")
        self.assertNotIn("noise", done.stdout + done.stderr)

    def test_what_a_driver_starts_is_ended(self):
        self.toy("orphan")
        wait_for(lambda: not self.strays())

    def test_skips_alone_are_no_pass(self):
        self.assertIn("Verdict: nothing checked", self.toy("skip", status=1).stdout)

    def test_an_unusable_target_leaves_no_earlier_pass_behind(self):
        self.toy("pass")
        done = self.toy("pass", "--target", "env:TOY_RENDERER=none", status=3)
        self.assertIn("no toy driver", done.stderr)
        self.assertFalse((self.tmp / "out" / "results.csv").exists())

    def test_fail_fast_stops(self):
        self.toy("a", "fail", "z", "--fail-fast", "-j1", status=1)
        self.assertEqual(self.statuses(), {"a": "Pass", "fail": "Fail"})

    def test_hostile_text_stays_text(self):
        done = self.toy("hostile-fail", "a<b&c", status=1)
        self.assertEqual([line for line in done.stdout.splitlines() if line.startswith("Verdict")],
                         ["Verdict: fail"])
        suite = ElementTree.parse(self.tmp / "out" / "junit.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("2", "1"))
        self.assertEqual(suite.find("testcase").get("name"), "a<b&c")
        self.assertIn("</script> & \"q\" ]]> \\x01\\xff", suite.find("testcase/failure").text)

    def test_a_name_that_csv_cannot_hold_is_refused(self):
        for name in "a,b", "=cmd()", "a\nb":
            self.assertIn("rename it", self.toy(name, status=2).stderr)

    def test_unwritable_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([TOY, "run", "pass"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 2)

    def interrupt(self, number):
        """Stops a run inside its second task. The first would pass if it ran again."""
        process = subprocess.Popen([TOY, "run", "flaky", "hang", "z", "-j1", "--out", "out"],
                                   cwd=self.tmp, env={"TOY_FLAG": "missing/flag"},
                                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        journal = self.tmp / "out" / "journal.jsonl"
        wait_for(lambda: journal.exists() and "flaky" in journal.read_text())
        process.send_signal(number)
        self.assertNotEqual(process.wait(), 0)
        wait_for(lambda: not self.strays())
        return journal

    def resume(self, *extra, **options):
        self.write("flag", "")
        return self.toy("flaky", "hang", "z", *extra, "--resume", **options)

    def test_an_interrupt_leaves_partial_results_and_resumes(self):
        for number in signal.SIGINT, signal.SIGTERM:
            journal = self.interrupt(number)
            self.assertEqual(self.statuses(), {"flaky": "Fail", "hang": "Missing", "z": "Missing"})
            self.assertIn("interrupted",
                          self.toy("out", command="merge", out="all", status=2).stderr)
            self.resume(status=1)
            self.assertEqual(self.statuses(), {"flaky": "Fail", "hang": "Pass", "z": "Pass"})
            self.assertFalse(journal.exists())

    def test_a_killed_run_resumes_but_only_as_the_same_run(self):
        with self.interrupt(signal.SIGKILL).open("a") as journal:
            journal.write('{"name":"z","sta')
        self.assertIn("another list", self.resume("more", status=2).stderr)
        self.assertIn("another driver", self.resume(env={"TOY_RENDERER": "x"}, status=2).stderr)
        self.assertIn("1 done, 2 to go", self.resume(status=1).stderr)
