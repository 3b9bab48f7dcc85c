"""The count that ends `./dev test` and CI must not hide a failure or a skip."""
import json
import subprocess
import sys

import harness

SAMPLE = '''
import sys, unittest
class A(unittest.TestCase):
    def test_good(self):
        """With a summary."""
        print("noise", file=sys.stderr)
    def test_bad(self):
        for n in range(3):
            with self.subTest(n=n):
                self.assertEqual(n, 0)
    def test_absent(self):
        self.skipTest("no captures")
unittest.main(verbosity=2)
'''
CUNIT = "Suite: suite\n  Test: one ...passed\n  Test: two ...{}"
SUMMARY = "\n\nRun Summary:    Type  Total    Ran Passed Failed Inactive\n"


class Tally(harness.Case):
    def tally(self, *builds, options=(), status=1):
        """Each build is (result, stdout, stderr) of its one test program."""
        for number, (result, stdout, stderr) in enumerate(builds):
            logs = self.home / str(number) / "meson-logs"
            logs.mkdir(parents=True, exist_ok=True)
            (logs / "testlog.json").write_text(json.dumps(
                dict(name="t", result=result, returncode=99, stdout=stdout, stderr=stderr)))
        done = subprocess.run([sys.executable, harness.ROOT / "tests/tally.py", *options,
                               *map(str, range(len(builds)))],
                              cwd=self.home, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (status, ""))
        return done.stdout.splitlines()

    def test_unittest_cases(self):
        stderr = subprocess.run([sys.executable, "-c", SAMPLE], capture_output=True,
                                text=True).stderr
        self.assertEqual(self.tally(("FAIL", "", stderr)), [
            "skipped t: A.test_absent (no captures)", "FAILED t: A.test_bad",
            "1 passed, 1 failed, 1 skipped"])

    def test_a_case_counts_once_by_its_worst_result(self):
        good = ("OK", CUNIT.format("passed") + SUMMARY, "")
        bad = ("FAIL", CUNIT.format("FAILED\n    1. t.c:1  - passed") + SUMMARY, "")
        self.assertEqual(self.tally(good, good, status=0), ["2 passed, 0 failed, 0 skipped"])
        self.assertEqual(self.tally(bad, good), ["FAILED t: two", "1 passed, 1 failed, 0 skipped"])

    def test_cunit_skip(self):
        skip = ("OK", CUNIT.format("SKIP: no captures\npassed") + SUMMARY, "")
        self.assertEqual(self.tally(skip, status=0),
                         ["skipped t: two (no captures)", "1 passed, 0 failed, 1 skipped"])

    def test_a_crash_a_leak_and_silence_are_failures(self):
        for result, stdout, passed in [("FAIL", CUNIT.format(""), 1), ("OK", "", 0),
                                       ("FAIL", CUNIT.format("passed") + SUMMARY, 2)]:
            self.assertEqual(self.tally((result, stdout, ""))[-1],
                             f"{passed} passed, 1 failed, 0 skipped")

    def test_a_plain_program_is_one_case_but_an_empty_suite_is_none(self):
        self.assertEqual(self.tally(("OK", "seed 1\n", ""), status=0),
                         ["1 passed, 0 failed, 0 skipped"])
        self.assertEqual(self.tally(("OK", "noise\n", "Ran 0 tests in 0.000s\n"))[-1],
                         "0 passed, 1 failed, 0 skipped")

    def test_a_failed_step_is_a_failure(self):
        good = ("OK", CUNIT.format("passed") + SUMMARY, "")
        self.assertEqual(self.tally(good, options=["--failed-step", "lint"]),
                         ["FAILED lint", "2 passed, 1 failed, 0 skipped"])


if __name__ == "__main__":
    harness.main()
