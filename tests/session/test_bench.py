"""The benchmark runs, and its answers agree with Singular's. No time is checked."""

import subprocess
import unittest

from harness import ROOT


class Bench(unittest.TestCase):
    def test_quick_suite(self):
        table = subprocess.check_output([ROOT / "bench/run", "quick", "--singular-seconds", "3"], text=True)
        self.assertRegex(table, r"\| cyclic-5 \| 70 \|(.|\n)*\| katsura-5 \| 16 \|(.|\n)*\| eco-6 \| 16 \|")
        self.assertRegex(table, r"\| steiner-2 \| 36 \|")

    def test_hunt_for_wrong_answers(self):
        output = subprocess.run([ROOT / "bench/hunt", "answers", "--count", "600", "--seconds", "3"],
                                capture_output=True, text=True).stdout
        self.assertRegex(output, r"600 problems: 5\d\d right(, \d+ (skipped|stalled))*\n$|600 right")
