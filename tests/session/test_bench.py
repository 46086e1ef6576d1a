"""The benchmark runs, and its answers agree with Singular's. No time is checked."""

import subprocess
import tempfile
import unittest

from harness import ROOT


class Bench(unittest.TestCase):
    def test_quick_suite(self):
        table = subprocess.check_output([ROOT / "bench/run", "quick", "--singular-seconds", "3"], text=True)
        self.assertRegex(table, r"\| cyclic-5 \| 70 \|(.|\n)*\| katsura-5 \| 16 \|(.|\n)*\| eco-6 \| 16 \|")
        self.assertRegex(table, r"\| steiner-2 \| 36 \|")

    def test_phases(self):
        table = subprocess.check_output([ROOT / "bench/run", "lex:dim0-d2-n6-p4", "--singular-seconds", "0",
                                         "--threads", "2", "--phases"], text=True)
        for phase in ("bases", "searches", "change of order"):
            self.assertGreater(float(table.split(f"| {phase} |")[1].split("|")[1]), 0, phase)
        self.assertRegex(table, r"The ceiling of the kernel \w+ modulo 1073741827: \d")

    def test_paper_tables_are_checked_and_continued(self):
        with tempfile.TemporaryDirectory() as folder:
            def run(*arguments):
                return subprocess.run([ROOT / "bench/paper", f"{folder}/results", "--only", *arguments],
                                      capture_output=True, text=True, check=True)

            self.assertRegex(run("^dim1-d3-n7-p5", "--seconds", "1").stdout, r"dim1-d3-n7-p5 [| ]+over 1 s")
            run("^dim1-d3-n6-p2")
            last = run("^dim1-d3-n6-p2|^lex:dim0-d3-n5-p3", "--route-seconds", "0")
        self.assertNotIn("dim1-d3-n6-p2", last.stderr)
        self.assertRegex(last.stdout, r"\| 1 \| dim1-d3-n6-p2 \| 272 \|.*\| elimination \|")
        self.assertRegex(last.stdout, r"\| 3 \| lex:dim0-d3-n5-p3 \| 672 \|.*\| degree \|")

    def test_hunt_for_wrong_answers(self):
        output = subprocess.run([ROOT / "bench/hunt", "answers", "--count", "600", "--seconds", "3"],
                                capture_output=True, text=True).stdout
        self.assertRegex(output, r"600 problems: 5\d\d right(, \d+ (skipped|stalled))*\n$|600 right")
