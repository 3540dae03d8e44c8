"""The summary on the console."""
from toy import ToyTest


class Summary(ToyTest):
    def test_missing_results_are_grouped_by_reason(self):
        lines = self.toy("pass", "skip", "a-forget", "b-forget", status=1).stdout.splitlines()
        self.assertIn("Skipped 1: as named", lines)
        self.assertEqual([line[:11] for line in lines if line.startswith("Missing")],
                         ["Missing 2: "])
        self.assertEqual(lines[-1], "Verdict: incomplete")
